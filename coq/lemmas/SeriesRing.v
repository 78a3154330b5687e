(* Power series form an integral domain. *)
From Coq Require Export Setoid Morphisms.
From Holocert Require Export Series Sums Algebra.

Definition behead (f : series) : series := fun i => f (i + 1)%Z.

Lemma sum_moved f high low : sum (low + 1) high f = sum low (high - 1) (fun i => f (i + 1)%Z).
Proof.
  along low (high - 1)%Z; intros.
  - now rewrite !sum_empty by lia.
  - now rewrite (sum_first low), <- H0, sum_first by lia.
Qed.

Lemma times_at_zero f g : (f * g)%series 0%Z = f 0%Z * g 0%Z.
Proof. unfold times. now rewrite (sum_single 0) by lia. Qed.

Lemma times_next f g n : (0 <= n)%Z -> (f * g)%series (n + 1)%Z = f 0%Z * g (n + 1)%Z + (behead f * g)%series n.
Proof.
  intros N. unfold times, behead. rewrite sum_first, sum_moved, Z.sub_0_r by lia. f_equal.
  apply sum_same; try lia. intros. do 2 f_equal. lia.
Qed.

Lemma times_next_right f g n : (0 <= n)%Z -> (f * g)%series (n + 1)%Z = f (n + 1)%Z * g 0%Z + (f * behead g)%series n.
Proof.
  intros N. unfold times, behead. rewrite sum_last, Z.sub_diag, Qcplus_comm by lia. f_equal.
  apply sum_same; try lia. intros. do 2 f_equal. lia.
Qed.

(* A coefficient of a product depends on no later ones. *)
Lemma times_same f f' g g' n :
  (forall i, (0 <= i <= n)%Z -> f i = f' i) -> (forall i, (0 <= i <= n)%Z -> g i = g' i) ->
  (f * g)%series n = (f' * g')%series n.
Proof. intros F G. apply sum_same; auto. intros. now rewrite F, G by lia. Qed.

Lemma times_linear c d f f' g n :
  times (fun i => c * f i + d * f' i)%Qc g n = c * (f * g)%series n + d * (f' * g)%series n.
Proof. unfold times. rewrite <- sum_linear. apply sum_same; auto. intros. ring. Qed.

Lemma constant_later c n : n <> 0%Z -> constant c n = 0.
Proof. intros H. unfold constant. now destruct (Z.eqb_spec n 0). Qed.

Lemma constant_zero n : constant 0 n = 0.
Proof. unfold constant. now destruct (n =? 0)%Z. Qed.

Lemma times_constant (c : Qc) f n : (0 <= n)%Z -> (c * f)%series n = c * f n.
Proof.
  intros N. unfold times. rewrite (sum_single 0), Z.sub_0_r; auto; [lia |].
  intros. rewrite constant_later by auto. ring.
Qed.

Lemma times_commutative f g : f * g == g * f.
Proof.
  intros n N. revert f g. pattern n. revert n N. apply induction_from; intros.
  - rewrite !times_at_zero. ring.
  - rewrite times_next, times_next_right, H0 by auto. ring.
Qed.

Lemma times_associative f g h : f * (g * h) == f * g * h.
Proof.
  intros n N. revert f. pattern n. revert n N. apply induction_from; intros.
  - rewrite !times_at_zero. ring.
  - rewrite !times_next, times_at_zero, H0 by auto.
    rewrite (times_same (behead (f * g)) (fun i =>
      f 0%Z * behead g i + 1 * (behead f * g)%series i)%Qc h h), times_linear; auto; [ring |].
    intros. unfold behead at 1 2. rewrite times_next by lia. ring.
Qed.

Global Instance equal_equivalence : Equivalence equal.
Proof. split; repeat intro; [auto | symmetry; auto | rewrite H; auto]. Qed.

Ltac pointwise :=
  repeat intro; unfold plus, minus, opposite; repeat match goal with H : _ == _ |- _ => rewrite H by lia; clear H end.

Global Instance plus_proper : Proper (equal ==> equal ==> equal) plus.
Proof. now pointwise. Qed.
Global Instance minus_proper : Proper (equal ==> equal ==> equal) minus.
Proof. now pointwise. Qed.
Global Instance opposite_proper : Proper (equal ==> equal) opposite.
Proof. now pointwise. Qed.
Global Instance times_proper : Proper (equal ==> equal ==> equal) times.
Proof. intros f f' F g g' G n N. apply times_same; intuition. Qed.
Global Instance raised_proper : Proper (equal ==> eq ==> equal) raised.
Proof. intros f g H e _ <-. unfold raised. induction (Z.to_nat e); simpl; [reflexivity | now apply times_proper]. Qed.

Lemma series_laws : ring_theory (constant 0) (constant 1) plus times minus opposite equal.
Proof.
  split; auto using times_commutative, times_associative; try (pointwise; rewrite ?constant_zero; ring).
  - intros f n N. rewrite times_constant by auto. ring.
  - intros f g h n _. unfold plus, times. rewrite <- (one_times (sum _ _ (fun k => f k * _))),
      <- (one_times (sum _ _ (fun k => g k * _))), <- sum_linear. apply sum_same; auto. intros. ring.
Qed.

Lemma series_operations : ring_eq_ext plus times opposite equal.
Proof. split; typeclasses eauto. Qed.

Add Ring series_ring : series_laws (setoid equal_equivalence series_operations).

Lemma constant_add a b : constant (a + b) == a + b.
Proof. intros n _. unfold plus, constant. destruct (n =? 0)%Z; ring. Qed.

Lemma constant_mul a b : constant (a * b) == a * b.
Proof. intros n N. rewrite times_constant by auto. unfold constant. destruct (n =? 0)%Z; ring. Qed.

Lemma raised_next f e : (0 <= e)%Z -> f ^ (e + 1) == f * f ^ e.
Proof. intros E. unfold raised. now replace (Z.to_nat (e + 1)) with (S (Z.to_nat e)) by lia. Qed.

Lemma series_integral f g : f * g == 0 -> ~ f == 0 -> g == 0.
Proof.
  intros H F. refine (strong_induction _ _ _). intros n N G. rewrite constant_zero.
  destruct (Qc_eq_dec (g n) 0) as [| Gn]; auto. destruct F. refine (strong_induction _ _ _). intros m M F.
  specialize (H (m + n)%Z ltac:(lia)). unfold times in H.
  rewrite constant_zero, (sum_single m), Z.add_simpl_l, Qcmult_comm in H.
  - rewrite constant_zero. now apply (mul_zero (g n)).
  - lia.
  - intros k K Other. destruct (Z.lt_ge_cases k m); [rewrite F by lia | rewrite G by lia]; rewrite constant_zero; ring.
Qed.

(* The calculator is not told how to divide series, so any operation serves. *)
Lemma series_domain :
  Algebra.domain equal (fun z => constant (rational z)) plus times minus times opposite raised false.
Proof.
  split; eauto using equal_equivalence, series_operations, series_laws, series_integral, raised_next; try easy.
  - intros. rewrite rational_add. apply constant_add.
  - intros. rewrite rational_mul. apply constant_mul.
  - intros a A%rational_nonzero H. now apply A, (H 0%Z).
Qed.

Tactic Notation "series_algebra" uconstr(letters) uconstr(atoms) uconstr(facts) uconstr(left) uconstr(right) :=
  algebra_in series_domain letters atoms facts left right.

Lemma equal_sides f g : f - g == 0 -> f == g.
Proof. intros H. transitivity (f - g + g)%series; [| rewrite H]; ring. Qed.

(* An equation and the numerator of the difference of its sides. *)
Lemma numerator_zero below above f g : f == g -> below * (f - g) == above -> above == 0.
Proof. intros E <-. rewrite E. ring. Qed.

Lemma by_numerator below above f g : ~ below == 0 -> below * (f - g) == above -> above == 0 -> f == g.
Proof.
  intros N H Z. rewrite Z in H. now apply equal_sides, (series_integral below).
Qed.

Lemma convolution_from (b c : Z) (f g : series) n : (0 <= b)%Z -> (0 <= c)%Z ->
  (forall i, (0 <= i < b)%Z -> f i = 0) -> (forall i, (0 <= i < c)%Z -> g i = 0) ->
  sum b (n - c) (fun k => f k * g (n - k)%Z) = (f * g)%series n.
Proof.
  intros B C F G. unfold times.
  assert (Zero : forall k, (0 <= k <= n /\ (k < b \/ n - c < k))%Z -> f k * g (n - k)%Z = 0).
  { intros k [K [Early | Late]]; [rewrite F by lia | rewrite G by lia]; ring. }
  destruct (Z.le_gt_cases b (n - c)); [| now rewrite !sum_zero by (intros; apply Zero; lia)].
  rewrite (sum_split (n - c) 0 n), (sum_split (b - 1) 0 (n - c)), Z.sub_add by lia.
  rewrite (sum_zero 0), (sum_zero _ n) by (intros; apply Zero; lia). ring.
Qed.

Lemma different_coefficients (f g : series) n a b :
  (0 <= n)%Z -> a <> b -> f n = a -> g n = b -> f n = a /\ g n = b /\ ~ f == g.
Proof. intros N D <- <-. repeat split. intros E. now apply D, E. Qed.

Lemma by_difference f g : (forall n, (0 <= n)%Z -> (f - g)%series n = 0) -> f == g.
Proof. intros H n N. now apply zero_difference, H. Qed.

(* Powers of x *)

Lemma times_x f n : (0 <= n)%Z -> (x * f)%series n = if (n =? 0)%Z then 0 else f (n - 1)%Z.
Proof.
  intros N. destruct (Z.eqb_spec n 0) as [-> |]; [rewrite times_at_zero; unfold x; simpl; ring |].
  unfold times, x. rewrite (sum_single 1); [simpl; ring | lia |]. intros k _ K. destruct (Z.eqb_spec k 1); [lia | ring].
Qed.

Lemma times_monomial f e : (0 <= e)%Z -> x ^ e * f == fun n => if (n <? e)%Z then 0 else f (n - e)%Z.
Proof.
  revert e. apply induction_from.
  - intros n N. rewrite (times_constant 1), Z.sub_0_r by auto. destruct (Z.ltb_spec n 0); [lia | ring].
  - intros e E IH. rewrite raised_next, <- times_associative, IH by auto. intros n N. rewrite times_x by auto.
    destruct (Z.eqb_spec n 0), (Z.ltb_spec (n - 1) e), (Z.ltb_spec n (e + 1)); auto; try lia. f_equal. lia.
Qed.

Lemma first_and_rest f : f == f 0%Z + x * behead f.
Proof.
  intros n N. unfold plus, constant, behead. rewrite times_x, Z.sub_add by auto.
  destruct (Z.eqb_spec n 0) as [-> |]; ring.
Qed.

Lemma same_head (count : Z) f g : (0 <= count)%Z -> (forall n, (0 <= n < count)%Z -> f n = g n) ->
  exists rest, f == g + x ^ count * rest.
Proof.
  intros C H. exists (fun n => f (n + count)%Z - g (n + count)%Z). rewrite times_monomial by auto. intros n N.
  unfold plus.
  destruct (Z.ltb_spec n count); [rewrite H by lia | rewrite Z.sub_add]; ring.
Qed.

(* The sum of the terms c * x^e * f, and its coefficients. *)
Fixpoint linear (terms : list (Z * Z * series)) : series :=
  match terms with [] => 0 | (c, e, f) :: rest => (c * (x ^ e * f) + linear rest)%series end.

Fixpoint linear_at (terms : list (Z * Z * series)) (n : Z) : Qc :=
  match terms with [] => 0 | (c, e, f) :: rest => c * f (n - e)%Z + linear_at rest n end.

Lemma linear_coefficient terms n : (0 <= n)%Z -> each terms (fun t => 0 <= snd (fst t) <= n)%Z ->
  linear terms n = linear_at terms n.
Proof.
  intros N. induction terms as [| [[c e] f] rest IH]; cbn [linear linear_at each fst snd]; [auto using constant_zero |].
  intros [E Rest]. unfold plus. rewrite times_constant, times_monomial, IH by (auto; lia).
  destruct (Z.ltb_spec n e); [lia | reflexivity].
Qed.

Lemma coefficient_of_zero terms n : linear terms == 0 -> (0 <= n)%Z -> each terms (fun t => 0 <= snd (fst t) <= n)%Z ->
  linear_at terms n = 0.
Proof. intros H N E. now rewrite <- linear_coefficient, H, constant_zero. Qed.

(* At a low n, some of the terms have not started. *)
Definition started (n : Z) := filter (fun t : Z * Z * series => snd (fst t) <=? n)%Z.

Lemma early_coefficient_of_zero terms n : linear terms == 0 -> (0 <= n)%Z -> each terms (fun t => 0 <= snd (fst t))%Z ->
  linear_at (started n terms) n = 0.
Proof.
  intros H N E. rewrite <- (constant_zero n), <- H by auto. clear H.
  induction terms as [| [[c e] f] rest IH]; cbn [linear started filter each fst snd] in *;
    [now rewrite constant_zero |].
  unfold plus. rewrite times_constant, times_monomial, <- IH, Z.ltb_antisym by easy.
  destruct (e <=? n)%Z; cbn [negb linear_at]; unfold started; ring.
Qed.

Lemma zero_coefficients f : (forall n, (0 <= n)%Z -> f n = 0) -> f == 0.
Proof. intros H n N. now rewrite constant_zero, H. Qed.

Ltac within_range := cbv [each fst snd]; lia.
