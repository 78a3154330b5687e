(* Sums and products, and telescoping with its boundary terms. *)
From Coq Require Zwf.
From Holocert Require Export Sum Numbers.

Lemma range_empty low high : (high < low)%Z -> range low high = [].
Proof. intros H. unfold range. now replace (Z.to_nat _) with O by lia. Qed.

Lemma range_first low high : (low <= high)%Z -> range low high = low :: range (low + 1) high.
Proof.
  intros H. unfold range. replace (Z.to_nat _) with (S (Z.to_nat (high - (low + 1) + 1))) by lia.
  cbn [seq map]. rewrite <- seq_shift, map_map. f_equal; [lia |]. apply map_ext. lia.
Qed.

Lemma range_induction (high : Z) (P : Z -> Prop) :
  (forall low, (high < low)%Z -> P low) -> (forall low, (low <= high)%Z -> P (low + 1)%Z -> P low) ->
  forall low, P low.
Proof.
  intros E S low. induction low as [low IH] using (well_founded_ind (Zwf.Zwf_up_well_founded (high + 1))).
  destruct (Z.le_gt_cases low high); auto. apply S, IH; auto. red. lia.
Qed.

Ltac along low high := revert low; refine (range_induction high _ _ _); intros low.

Lemma range_split middle high low :
  (low <= middle + 1)%Z -> (middle <= high)%Z -> range low high = range low middle ++ range (middle + 1) high.
Proof.
  along low middle; intros.
  - rewrite (range_empty low middle) by lia. simpl. f_equal. lia.
  - rewrite !(range_first low) by lia. simpl. f_equal. apply H0; lia.
Qed.

Lemma in_range k high low : In k (range low high) -> (low <= k <= high)%Z.
Proof. intros [i [<- I%in_seq]]%in_map_iff. lia. Qed.

Lemma sum_empty low high f : (high < low)%Z -> sum low high f = 0.
Proof. intros H. unfold sum. now rewrite range_empty. Qed.

Lemma sum_first low high f : (low <= high)%Z -> sum low high f = f low + sum (low + 1) high f.
Proof. intros H. unfold sum. now rewrite range_first. Qed.

Lemma sum_split middle low high f :
  (low <= middle + 1)%Z -> (middle <= high)%Z -> sum low high f = sum low middle f + sum (middle + 1) high f.
Proof.
  intros A B. unfold sum. rewrite (range_split middle high low) by auto.
  induction (range low middle) as [| k l IH]; cbn [app map fold_right]; rewrite ?IH; ring.
Qed.

Lemma sum_last low high f : (low <= high)%Z -> sum low high f = sum low (high - 1) f + f high.
Proof.
  intros H. rewrite (sum_split (high - 1) low high), Z.sub_add, (sum_first high), (sum_empty (high + 1)) by lia. ring.
Qed.

Lemma sum_same low high low' high' f g :
  low = low' -> high = high' -> (forall k, (low <= k <= high)%Z -> f k = g k) -> sum low high f = sum low' high' g.
Proof. intros <- <- H. unfold sum. f_equal. apply map_ext_in. auto using in_range. Qed.

Lemma sum_linear c d low high f g : sum low high (fun k => c * f k + d * g k) = c * sum low high f + d * sum low high g.
Proof. unfold sum. induction (range low high) as [| k l IH]; cbn [map fold_right]; rewrite ?IH; ring. Qed.

Lemma sum_zero low high (f : Z -> Qc) : (forall k, (low <= k <= high)%Z -> f k = 0) -> sum low high f = 0.
Proof.
  intros H. transitivity (sum low high (fun k => 0 * f k + 0 * f k)); [| rewrite sum_linear; ring].
  apply sum_same; try reflexivity. intros k K. rewrite H by auto. ring.
Qed.

Lemma sum_single point low high f :
  (low <= point <= high)%Z -> (forall k, (low <= k <= high)%Z -> k <> point -> f k = 0) -> sum low high f = f point.
Proof. intros P H. rewrite (sum_split point), sum_last, !sum_zero by (intros; try apply H; lia). ring. Qed.

Lemma product_empty low high f : (high < low)%Z -> product low high f = 1.
Proof. intros H. unfold product. now rewrite range_empty. Qed.

Lemma product_first low high f : (low <= high)%Z -> product low high f = f low * product (low + 1) high f.
Proof. intros H. unfold product. now rewrite range_first. Qed.

Lemma product_last low high f : (low <= high)%Z -> product low high f = product low (high - 1) f * f high.
Proof.
  intros H. unfold product.
  rewrite (range_split (high - 1) high low), Z.sub_add, (range_first high), (range_empty (high + 1)) by lia.
  induction (range low _) as [| k l IH]; cbn [app map fold_right]; rewrite ?IH; ring.
Qed.

Lemma product_same low high low' high' f g :
  low = low' -> high = high' -> (forall k, (low <= k <= high)%Z -> f k = g k) ->
  product low high f = product low' high' g.
Proof. intros <- <- H. unfold product. f_equal. apply map_ext_in. auto using in_range. Qed.

Lemma product_nonzero low high f : (forall k, (low <= k <= high)%Z -> f k <> 0) -> product low high f <> 0.
Proof.
  along low high; intros.
  - now rewrite product_empty.
  - rewrite product_first by auto. apply mul_nonzero; [| apply H0; intros]; apply H1; lia.
Qed.

(* A sum or product of constant length is written out. *)
Fixpoint consecutive (low high : Z) (points : list Z) : Prop :=
  match points with [] => high < low | k :: rest => k = low /\ low <= high /\ consecutive (k + 1) high rest end%Z.

Lemma range_listed high points : forall low, consecutive low high points -> range low high = points.
Proof.
  induction points as [| k rest IH]; simpl; [auto using range_empty |].
  intros low [-> [L C]]. now rewrite range_first, IH.
Qed.

Lemma sum_listed points low high f : consecutive low high points -> sum low high f = fold_right Qcplus 0 (map f points).
Proof. intros C. unfold sum. now rewrite (range_listed high points). Qed.

Lemma product_listed points low high f :
  consecutive low high points -> product low high f = fold_right Qcmult 1 (map f points).
Proof. intros C. unfold product. now rewrite (range_listed high points). Qed.

Tactic Notation "written_out" uconstr(points) :=
  lazymatch goal with
  | |- sum ?low ?high ?f = _ => refine (sum_listed points low high f _)
  | |- product ?low ?high ?f = _ => refine (product_listed points low high f _)
  end; cbv [consecutive]; lia.

(* Telescoping *)

Lemma sum_of_differences (G : Z -> Qc) high low :
  (low <= high + 1)%Z -> sum low high (fun k => G (k + 1)%Z - G k) = G (high + 1)%Z - G low.
Proof.
  along low high; intros.
  - rewrite sum_empty by auto. replace low with (high + 1)%Z by lia. ring.
  - rewrite sum_first, H0 by lia. ring.
Qed.

Record weighted_sum := Weighted { weight : Qc; lowest : Z; highest : Z; summand : Z -> Qc }.

Fixpoint combination (sums : list weighted_sum) (part : weighted_sum -> Qc) : Qc :=
  match sums with [] => 0 | s :: rest => weight s * part s + combination rest part end.

(* The ranges lie between low and high, one after the other. *)
Fixpoint in_order (low high : Z) (ranges : list (Z * Z)) : Prop :=
  match ranges with
  | [] => low <= high + 1
  | (u, v) :: rest => low <= u <= v + 1 /\ in_order (v + 1) high rest
  end%Z.

(* The terms from low to high that lie in none of the ranges. *)
Fixpoint gaps (low high : Z) (f : Z -> Qc) (ranges : list (Z * Z)) : Qc :=
  match ranges with [] => sum low high f | (u, v) :: rest => sum low (u - 1) f + gaps (v + 1) high f rest end.

Fixpoint on_ranges (ranges : list (Z * Z)) (part : Z -> Z -> Qc) : Qc :=
  match ranges with [] => 0 | (u, v) :: rest => part u v + on_ranges rest part end.

Fixpoint each {A} (l : list A) (P : A -> Prop) : Prop := match l with [] => True | a :: l => P a /\ each l P end.

Lemma in_order_ends high ranges : forall low, in_order low high ranges -> (low <= high + 1)%Z.
Proof. induction ranges as [| [u v] rest IH]; simpl; auto. intros low [A B%IH]. lia. Qed.

Lemma sum_in_parts high f ranges : forall low, in_order low high ranges ->
  sum low high f = on_ranges ranges (fun u v => sum u v f) + gaps low high f ranges.
Proof.
  induction ranges as [| [u v] rest IH]; cbn [in_order on_ranges gaps]; intros low; [intros; ring |].
  intros [A B]. pose proof (in_order_ends _ _ _ B).
  rewrite (sum_split (u - 1) low high), Z.sub_add, (sum_split v u high), (IH _ B) by lia. ring.
Qed.

Lemma combination_of_sums sums u v :
  combination sums (fun s => sum u v (summand s)) = sum u v (fun k => combination sums (fun s => summand s k)).
Proof.
  induction sums as [| s rest IH]; cbn [combination]; [now rewrite sum_zero |].
  rewrite <- (one_times (combination rest _)), IH, <- sum_linear. apply sum_same; auto. intros. ring.
Qed.

Theorem telescoping (sums : list weighted_sum) (G : Z -> Qc) (ranges : list (Z * Z)) :
  each sums (fun s => in_order (lowest s) (highest s) ranges) ->
  each ranges (fun r => (fst r <= snd r + 1)%Z /\ forall k, (fst r <= k <= snd r)%Z ->
    combination sums (fun s => summand s k) = G (k + 1)%Z - G k) ->
  combination sums (fun s => sum (lowest s) (highest s) (summand s)) =
    on_ranges ranges (fun u v => G (v + 1)%Z - G u) +
    combination sums (fun s => gaps (lowest s) (highest s) (summand s) ranges).
Proof.
  intros Order Differences.
  assert (Exchange : combination sums (fun s => on_ranges ranges (fun u v => sum u v (summand s))) =
    on_ranges ranges (fun u v => G (v + 1)%Z - G u)).
  { clear Order. induction ranges as [| [u v] rest IH]; cbn [on_ranges].
    - clear. induction sums as [| s rest IH]; cbn [combination]; rewrite ?IH; ring.
    - destruct Differences as [[Ends Here] Rest]. cbn [fst snd] in *.
      rewrite <- IH, <- sum_of_differences, <- (sum_same u v u v _ _ eq_refl eq_refl Here), <- combination_of_sums by
        auto.
      clear. induction sums as [| s more IH]; cbn [combination]; rewrite ?IH; ring. }
  rewrite <- Exchange. clear - Order. induction sums as [| s rest IH]; cbn [combination]; [ring |].
  destruct Order as [Here Rest]. rewrite (sum_in_parts _ _ _ _ Here), (IH Rest). ring.
Qed.

(* Leaves the order of the ends, and the identity between the summands on each range. *)
Tactic Notation "telescope" uconstr(sums) uconstr(G) uconstr(ranges) :=
  refine (telescoping sums G ranges _ _);
  cbv [each in_order combination weight lowest highest summand fst snd];
  [ lia | repeat lazymatch goal with |- _ /\ _ => split | |- True => exact I | |- (_ <= _)%Z => lia end ].
