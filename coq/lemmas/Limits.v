(* From general values of the parameters to all values at which a statement is defined.

   A proof may divide by r + 3, and so assumes that some linear forms in the parameters are not
   integers, and that some polynomials in them are not zero.
   Any other point is the limit of such points along a line, and both sides are
   continuous wherever they divide by no zero. *)
From Coq Require QArith Qabs Lqa.
From Holocert Require Export Binomials Recursion.

Module Closeness.
  Import QArith Qabs Lqa.
  Local Open Scope Q_scope.

  (* For all small t > 0. *)
  Definition near (P : Qc -> Prop) := exists d, 0 < d /\ forall t : Qc, 0 < t -> t < d -> P t.
  Definition small (f : Qc -> Qc) := forall e, 0 < e -> near (fun t => Qabs (f t) < e).

  Lemma add_value (a b : Qc) : (a + b)%Qc == a + b.
  Proof. apply Qred_correct. Qed.

  Lemma mul_value (a b : Qc) : (a * b)%Qc == a * b.
  Proof. apply Qred_correct. Qed.

  Lemma size_positive (a : Qc) : a <> rational 0 -> 0 < Qabs a.
  Proof.
    intros A. assert (~ a == 0) by (intros E; now apply A, Qc_is_canon). apply Qabs_case; lra.
  Qed.

  Lemma near_always (P : Qc -> Prop) : (forall t, t <> rational 0 -> P t) -> near P.
  Proof. intros H. exists 1. split; [lra |]. intros t T _. apply H. now intros ->. Qed.

  Lemma near_both (P Q R : Qc -> Prop) : near P -> near Q -> (forall t, P t -> Q t -> R t) -> near R.
  Proof.
    intros [c [C HP]] [d [D HQ]] H. destruct (Qlt_le_dec c d); [exists c | exists d];
      (split; [auto |]; intros; apply H; [apply HP | apply HQ]; lra).
  Qed.

  Lemma near_somewhere P : near P -> exists t, P t.
  Proof.
    intros [d [D H]]. exists (Q2Qc (d * Qmake 1 2)). pose proof (Qred_correct (d * Qmake 1 2)).
    apply H; unfold Q2Qc, this; lra.
  Qed.

  Lemma small_near f g : small f -> near (fun t => f t = g t) -> small g.
  Proof. intros F N e E. apply (near_both _ _ _ (F e E) N). now intros t H <-. Qed.

  Lemma small_zero : small (fun _ => rational 0).
  Proof. intros e E. now apply near_always. Qed.

  Lemma small_identity : small (fun t => t).
  Proof. intros e E. exists e. split; auto. intros. apply Qabs_case; lra. Qed.

  Lemma small_add f g : small f -> small g -> small (fun t => f t + g t)%Qc.
  Proof.
    intros F G e E. apply (near_both _ _ _ (F (e * Qmake 1 2) ltac:(lra)) (G (e * Qmake 1 2) ltac:(lra))).
    intros t. rewrite add_value. pose proof (Qabs_triangle (f t) (g t)). lra.
  Qed.

  Lemma small_times (f g : Qc -> Qc) bound : 0 < bound -> small f -> near (fun t => Qabs (g t) <= bound) ->
    small (fun t => g t * f t)%Qc.
  Proof.
    intros B F G e E. assert (H : e / bound * bound == e) by (field; lra).
    apply (near_both _ _ _ (F (e / bound) ltac:(nra)) G).
    intros t. rewrite mul_value, Qabs_Qmult. pose proof (Qabs_nonneg (f t)). nra.
  Qed.

  Lemma small_scale (c : Qc) f : small f -> small (fun t => c * f t)%Qc.
  Proof.
    intros F. pose proof (Qabs_nonneg c). apply (small_times f _ (Qabs c + 1)); auto; [lra |].
    apply near_always. intros. lra.
  Qed.

  Lemma small_mul f g : small f -> small g -> small (fun t => g t * f t)%Qc.
  Proof.
    intros F G. apply (small_times f g 1); auto; [lra |].
    apply (near_both _ _ _ (G 1 ltac:(lra)) (G 1 ltac:(lra))). intros. lra.
  Qed.

  Lemma small_constant c : small (fun _ => c) -> c = rational 0.
  Proof.
    intros H. destruct (Qc_eq_dec c (rational 0)) as [| N]; auto.
    destruct (near_somewhere _ (H _ (size_positive c N))). lra.
  Qed.

  Lemma away_from_zero f c : small f -> c <> rational 0 ->
    near (fun t => (c + f t)%Qc <> rational 0) /\ small (fun t => / (c + f t) * f t)%Qc.
  Proof.
    intros F C%size_positive.
    assert (Far : near (fun t => Qabs c * Qmake 1 2 < Qabs (c + f t)%Qc)).
    { pose proof (F (Qabs c * Qmake 1 2) ltac:(lra)) as N. apply (near_both _ _ _ N N). intros t _.
      rewrite add_value. pose proof (Qabs_triangle_reverse c (- f t)) as H. rewrite Qabs_opp in H.
      setoid_replace (c - - f t) with (c + f t) in H by lra. lra. }
    assert (Nonzero : near (fun t => (c + f t)%Qc <> rational 0)).
    { apply (near_both _ _ _ Far Far). intros t _ H E. rewrite E in H. change (Qabs (rational 0)) with 0 in H. lra. }
    split; auto. assert (H : 2 / Qabs c * Qabs c == 2) by (field; lra).
    assert (0 < 2 / Qabs c) by nra.
    apply (small_times f _ (2 / Qabs c)); auto. apply (near_both _ _ _ Far Nonzero). intros t L N.
    assert (Qabs (c + f t)%Qc * Qabs (/ (c + f t))%Qc == 1) by now rewrite <- Qabs_Qmult, <- mul_value, inverse_right.
    pose proof (Qabs_nonneg (/ (c + f t))%Qc). nra.
  Qed.

  Lemma small_integer f : small f -> near (fun t => forall z, f t = rational z -> z = 0%Z).
  Proof.
    intros F. apply (near_both _ _ _ (F 1 ltac:(lra)) (F 1 ltac:(lra))). intros t _ H z E.
    rewrite E, rational_value in H. unfold Qlt in H. simpl in H. lia.
  Qed.

  Lemma as_quotient (a : Qc) : exists p q : Z, q <> 0%Z /\ (rational q * a)%Qc = rational p.
  Proof.
    exists (Qnum a), (Zpos (Qden a)). split; [lia |]. apply Qc_is_canon. rewrite mul_value, !rational_value.
    unfold Qeq. cbn -[Z.mul]. lia.
  Qed.
End Closeness.
Import Closeness.

Lemma near_and P Q : near P -> near Q -> near (fun t => P t /\ Q t).
Proof. intros A B. now apply (near_both P Q). Qed.

Lemma near_fractional (c : Qc) (f : Qc -> Qc) :
  c <> 0 -> (forall t, f t = f 0 + c * t) -> near (fun t => fractional (f t)).
Proof.
  intros C Line. destruct (as_quotient (f 0)) as [p [q [Q%rational_nonzero P]]].
  apply (near_both _ _ _ (small_integer _ (small_scale (q * c) _ small_identity)) (near_always _ (fun _ T => T))).
  intros t Integer T z H. rewrite Line in H.
  assert (E : q * c * t = (- p - q * z)%Z).
  { casts. rewrite <- P. apply zero_difference. transitivity (q * (f 0 + c * t + z)); [| rewrite H]; ring. }
  rewrite (Integer _ E) in E. revert E. now repeat apply mul_nonzero.
Qed.

Ltac on_a_line c f := refine (near_fractional c f _ _); [calculate | intros; cbv beta; unfold Qcdiv; ring].

Definition tends (f : Qc -> Qc) (limit : Qc) := small (fun t => f t - limit).

Ltac by_small H := apply (small_near _ _ H), near_always; intros; cbv beta; ring.

Lemma tends_constant c : tends (fun _ => c) c.
Proof. by_small small_zero. Qed.

Lemma tends_line r c : tends (fun t => r + c * t) r.
Proof. by_small (small_scale c _ small_identity). Qed.

Lemma tends_add f g a b : tends f a -> tends g b -> tends (fun t => f t + g t) (a + b).
Proof. intros F G. by_small (small_add _ _ F G). Qed.

Lemma tends_opp f a : tends f a -> tends (fun t => - f t) (- a).
Proof. intros F. by_small (small_scale (- (1)) _ F). Qed.

Lemma tends_sub f g a b : tends f a -> tends g b -> tends (fun t => f t - g t) (a - b).
Proof. intros F G. now apply tends_add, tends_opp. Qed.

Lemma tends_mul f g a b : tends f a -> tends g b -> tends (fun t => f t * g t) (a * b).
Proof. intros F G.
  by_small (small_add _ _ (small_mul _ _ F G) (small_add _ _ (small_scale b _ F) (small_scale a _ G))). Qed.

Lemma tends_inverse f a : tends f a -> a <> 0 -> tends (fun t => / f t) (/ a).
Proof.
  intros F A. destruct (away_from_zero _ a F A) as [N S]. apply (small_near _ _ (small_scale (- / a) _ S)).
  apply (near_both _ _ _ N N). intros t _. replace (a + (f t - a)) with (f t) by ring. intros. now field.
Qed.

Opaque tends.

Lemma tends_div f g a b : tends f a -> tends g b -> b <> 0 -> tends (fun t => f t / g t) (a / b).
Proof. intros. apply tends_mul; auto using tends_inverse. Qed.

Lemma tends_div_constant f a c : tends f a -> tends (fun t => f t / c) (a / c).
Proof. intros. now apply tends_mul, tends_constant. Qed.

Lemma tends_power f a e : tends f a -> (0 <= e)%Z \/ a <> 0 -> tends (fun t => f t ^ e) (a ^ e).
Proof.
  intros F H. assert (Size : tends (fun t => Qcpower (f t) (Z.abs_nat e)) (Qcpower a (Z.abs_nat e))).
  { induction (Z.abs_nat e); cbn [Qcpower]; [apply tends_constant | now apply tends_mul]. }
  unfold power. destruct (Z.ltb_spec e 0); auto. destruct H; [lia |].
  apply tends_inverse; auto. clear Size. induction (Z.abs_nat e); [discriminate | now apply mul_nonzero].
Qed.

Lemma tends_sum low high (f : Qc -> Z -> Qc) a : (forall k, (low <= k <= high)%Z -> tends (fun t => f t k) (a k)) ->
  tends (fun t => sum low high (f t)) (sum low high a).
Proof.
  intros H. pose proof (fun k I => H k (in_range k high low I)) as Each. unfold sum.
  induction (range low high); cbn [map fold_right]; [apply tends_constant | apply tends_add; auto with datatypes].
Qed.

Lemma tends_product low high (f : Qc -> Z -> Qc) a : (forall k, (low <= k <= high)%Z -> tends (fun t => f t k) (a k)) ->
  tends (fun t => product low high (f t)) (product low high a).
Proof.
  intros H. pose proof (fun k I => H k (in_range k high low I)) as Each. unfold product.
  induction (range low high); cbn [map fold_right]; [apply tends_constant | apply tends_mul; auto with datatypes].
Qed.

Lemma tends_binomial f a k : tends f a -> tends (fun t => binomial (f t) k) (binomial a k).
Proof.
  intros F. unfold binomial. destruct (k <? 0)%Z; [apply tends_constant |].
  apply tends_div_constant, (tends_product _ _ (fun t i => f t - i)). auto using tends_sub, tends_constant.
Qed.

Lemma tends_nth f a (rest : Qc -> list Qc) rest' i :
  tends f a -> (forall i, tends (fun t => nth i (rest t) 0) (nth i rest' 0)) ->
  tends (fun t => nth i (f t :: rest t) 0) (nth i (a :: rest') 0).
Proof. intros F Rest. destruct i; [exact F | apply Rest]. Qed.

Lemma tends_listed start (terms : Qc -> list Qc) a n : (forall i, tends (fun t => nth i (terms t) 0) (nth i a 0)) ->
  tends (fun t => listed start (terms t) n) (listed start a n).
Proof. intros H. unfold listed. destruct (n <? start)%Z; [apply tends_constant | apply H]. Qed.

Lemma tends_recursion first first' from step step' n :
  (forall n, tends (fun t => first t n) (first' n)) ->
  (forall (a : Qc -> Z -> Qc) a' n, (forall i, tends (fun t => a t i) (a' i)) ->
    tends (fun t => step t (a t) n) (step' a' n)) ->
  tends (fun t => recursion (first t) from (step t) n) (recursion first' from step' n).
Proof.
  intros First Step. unfold recursion. generalize (Z.to_nat (n - from + 1)). intros count. revert n.
  induction count; intros n; simpl; auto. destruct (n =? _)%Z; auto.
Qed.

Transparent tends.

Lemma near_polynomial lower c (f : Qc -> Qc) :
  c <> 0 -> (forall t, f t = fold_right (fun a rest => a + t * rest) c lower) -> near (fun t => f t <> 0).
Proof.
  intros C E. set (value lower t := fold_right (fun a rest => a + t * rest) c lower).
  enough (N : near (fun t => value lower t <> 0)) by (apply (near_both _ _ _ N N); intros t _; now rewrite E).
  assert (Small : forall lower, small (fun t => t * value lower t)).
  { intros l. induction l as [| a l IH]; unfold value in *; cbn [fold_right];
      [by_small (small_scale c _ small_identity) |].
    by_small (small_add _ _ (small_scale a _ small_identity) (small_mul _ _ IH small_identity)). }
  clear E. induction lower as [| a lower IH]; [now apply near_always |].
  destruct (Qc_eq_dec a 0) as [-> | A]; [| exact (proj1 (away_from_zero _ a (Small lower) A))].
  apply (near_both _ _ _ IH (near_always _ (fun _ T => T))). intros t Rest T.
  apply (nonzero_as (t * value lower t)); [unfold value; cbn [fold_right]; ring | now apply mul_nonzero].
Qed.

Lemma equal_in_the_limit (P : Qc -> Prop) f g a b :
  near P -> (forall t, P t -> f t = g t) -> tends f a -> tends g b -> a = b.
Proof.
  intros N E F G. apply zero_difference, small_constant.
  apply (small_near _ _ (small_add _ _ G (small_scale (- (1)) _ F))), (near_both _ _ _ N N).
  intros t _ ->%E. ring.
Qed.

Opaque tends.

(* Leaves a goal for each divisor and each power that depends on t, from left to right. *)
Ltac continuous :=
  cbv beta;
  lazymatch goal with
  | |- tends (fun _ => ?c) _ => exact (tends_constant c)
  | |- tends (fun t => ?r + ?c * t) _ => exact (tends_line r c)
  | |- tends (fun t => @?f t + @?g t) (?a + ?b) => refine (tends_add f g a b _ _); continuous
  | |- tends (fun t => @?f t - @?g t) (?a - ?b) => refine (tends_sub f g a b _ _); continuous
  | |- tends (fun t => @?f t * @?g t) (?a * ?b) => refine (tends_mul f g a b _ _); continuous
  | |- tends (fun t => - @?f t) (- ?a) => refine (tends_opp f a _); continuous
  | |- tends (fun t => @?f t / @?g t) (?a / ?b) =>
    lazymatch g with
    | fun _ => ?c => refine (tends_div_constant f a c _); continuous
    | _ => refine (tends_div f g a b _ _ _); [continuous | continuous |]
    end
  | |- tends (fun t => @?f t ^ ?e) (?a ^ _) =>
    refine (tends_power f a e _ _);
    [continuous | lazymatch e with Z0 => now left | Zpos _ => now left | _ => idtac end]
  | |- tends (fun t => binomial (@?f t) ?k) (binomial ?a _) => refine (tends_binomial f a k _); continuous
  | |- tends (fun t => sum ?low ?high (@?f t)) (sum _ _ ?a) => refine (tends_sum low high f a _); intros ? ?; continuous
  | |- tends (fun t => product ?low ?high (@?f t)) (product _ _ ?a) =>
    refine (tends_product low high f a _); intros ? ?; continuous
  | |- tends (fun t => recursion (@?first t) ?from (@?step t) ?n) (recursion ?first' _ ?step' _) =>
    refine (tends_recursion first first' from step step' n _ _); intros; continuous
  | |- tends (fun t => listed ?start (@?terms t) ?n) (listed _ ?a _) =>
    refine (tends_listed start terms a n _); cbv beta; intros ?; continuous
  | |- tends (fun t => nth ?i (@?f t :: @?rest t) 0) (nth _ (?a :: ?rest') 0) =>
    refine (tends_nth f a rest rest' i _ _); [| intros ?]; continuous
  | H : forall i, tends (fun t => ?a t i) _ |- tends (fun t => ?a t ?n) _ => exact (H n)
  end.
