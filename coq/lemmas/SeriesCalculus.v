(* Derivatives, quotients and compositions of power series. *)
From Holocert Require Export Calculus Division Composition SeriesRing.

Global Instance derivative_proper : Proper (equal ==> equal) derivative.
Proof. intros f g H n N. unfold derivative. now rewrite H by lia. Qed.

Global Instance integral_proper : Proper (equal ==> equal) integral.
Proof. intros f g H n N. unfold integral. destruct (Z.eqb_spec n 0); auto. now rewrite H by lia. Qed.

(* Each law has the form "f has the derivative f'", so that they can be chained. *)
Lemma derivative_constant c : derivative (constant c) == 0.
Proof. intros n N. unfold derivative. rewrite constant_zero, constant_later by lia. ring. Qed.

Lemma derivative_x : derivative x == 1.
Proof.
  intros n N. unfold derivative, x, constant. destruct (Z.eqb_spec n 0) as [-> |]; [calculate |].
  destruct (Z.eqb_spec (n + 1) 1); [lia | ring].
Qed.

Lemma derivative_plus f g f' g' : derivative f == f' -> derivative g == g' -> derivative (f + g) == f' + g'.
Proof. intros <- <- n _. unfold derivative, plus. ring. Qed.

Lemma derivative_minus f g f' g' : derivative f == f' -> derivative g == g' -> derivative (f - g) == f' - g'.
Proof. intros <- <- n _. unfold derivative, minus. ring. Qed.

Lemma derivative_opposite f f' : derivative f == f' -> derivative (- f) == - f'.
Proof. intros <- n _. unfold derivative, opposite. ring. Qed.

Lemma derivative_times f g f' g' : derivative f == f' -> derivative g == g' -> derivative (f * g) == f' * g + f * g'.
Proof.
  intros <- <- n N. transitivity (times (fun k => k * f k)%Qc g (n + 1)%Z + times f (fun k => k * g k)%Qc (n + 1)%Z).
  - unfold derivative, times. set (m := (n + 1)%Z).
    transitivity (m * sum 0 m (fun k => f k * g (m - k)%Z) + (-1) * sum 0 m (fun k => k * f k * g (m - k)%Z)
      + sum 0 m (fun k => k * f k * g (m - k)%Z)); [ring |].
    rewrite <- sum_linear, Qcplus_comm. f_equal. apply sum_same; auto. intros. rewrite rational_sub. ring.
  - rewrite times_next, (times_next_right f) by auto. unfold plus, derivative, behead. ring.
Qed.

Lemma derivative_scaled (c : Qc) f f' : derivative f == f' -> derivative (c * f) == c * f'.
Proof. intros H. rewrite (derivative_times _ _ _ _ (derivative_constant c) H). ring. Qed.

Lemma derivative_raised f f' (e : Z) :
  (0 <= e)%Z -> derivative f == f' -> derivative (f ^ (e + 1)) == (e + 1)%Z * f ^ e * f'.
Proof.
  intros E H. revert e E. apply induction_from.
  - rewrite raised_next, (derivative_times _ _ _ _ H (derivative_constant 1)) by lia.
    change (f ^ 0)%series with (constant 1). simpl. ring.
  - intros e E IH. rewrite (raised_next f (e + 1)), (derivative_times _ _ _ _ H IH), raised_next by lia.
    rewrite (rational_add (e + 1)), constant_add. ring.
Qed.

Lemma derivative_integral f : derivative (integral f) == f.
Proof.
  intros n N. unfold derivative, integral. destruct (Z.eqb_spec (n + 1) 0); [lia |].
  rewrite Z.add_simpl_r. field. now apply rational_nonzero.
Qed.

(* Applies to both sides of an equation an operation that respects equality. *)
Lemma on_both_sides (operation : series -> series) f g f' g' :
  Proper (equal ==> equal) operation -> f == g -> operation f == f' -> operation g == g' -> f' == g'.
Proof. intros P H <- <-. now apply P. Qed.

(* The goal shows how far to go: a part is left whole where its derivative is written as such. *)
Ltac differentiate :=
  lazymatch goal with
  | |- derivative ?f == derivative _ => reflexivity
  | |- derivative (constant _) == _ => apply derivative_constant
  | |- derivative x == _ => apply derivative_x
  | |- derivative (_ + _) == _ => apply derivative_plus; differentiate
  | |- derivative (_ - _) == _ => apply derivative_minus; differentiate
  | |- derivative (- _) == _ => apply derivative_opposite; differentiate
  | |- derivative (constant _ * _) == _ => apply derivative_scaled; differentiate
  | |- derivative (_ * _) == _ => apply derivative_times; differentiate
  | |- derivative (?f ^ _) == _ * _ ^ ?e * ?f' => refine (derivative_raised f f' e _ _); [discriminate | differentiate]
  end.

(* Division *)

Lemma order_same g g' tries :
  g == g' -> forall from, (0 <= from)%Z -> first_nonzero g from tries = first_nonzero g' from tries.
Proof. intros H. induction tries as [| tries IH]; intros from F; simpl; auto. now rewrite H, IH by lia. Qed.

Lemma order_from g tries : forall from, (from <= first_nonzero g from tries)%Z.
Proof.
  induction tries as [| tries IH]; intros from; simpl; [lia |]. specialize (IH (from + 1)%Z).
  destruct (Qc_eq_bool _ _); lia.
Qed.

Lemma below_order g i tries : forall from, (from <= i < first_nonzero g from tries)%Z -> g i = 0.
Proof.
  induction tries as [| tries IH]; intros from; simpl; [lia |]. destruct (Qc_eq_bool _ _) eqn:E; [| lia].
  intros H. destruct (Z.eq_dec i from) as [-> |]; [now apply Qc_eq_bool_correct | apply (IH (from + 1)%Z); lia].
Qed.

Lemma long_division_same g g' v i : g == g' -> (0 <= v)%Z -> forall count count' f f', f == f' ->
  (i < count)%nat -> (i < count')%nat -> nth i (long_division f g v count) 0 = nth i (long_division f' g' v count') 0.
Proof.
  intros G V. induction i as [| i IH]; intros [| count] [| count'] f f' F C C'; try lia; cbn [long_division nth].
  - now rewrite F, G.
  - apply IH; try lia. intros n N. now rewrite !F, !G by lia.
Qed.

Global Instance divide_proper : Proper (equal ==> equal ==> equal) divide.
Proof.
  intros f f' F g g' G n N. unfold divide. rewrite (order_same g g') by easy.
  apply long_division_same; auto using order_from.
Qed.

Lemma divides_at_order f g : let v :=
  first_nonzero g 0 1000 in g v <> 0 -> (forall i, (0 <= i < v)%Z -> f i = 0) -> divides g f.
Proof.
  intros v G F. assert (V : (0 <= v)%Z) by apply order_from.
  split; [intros H; now rewrite H, constant_zero in G |].
  assert (Low : forall i, (0 <= i < v)%Z -> g i = 0) by (intros i; apply below_order).
  rewrite times_commutative. unfold divide. fold v. clearbody v.
  assert (Head : forall f, (forall i, (0 <= i < v)%Z -> f i = 0) -> forall i, (0 <= i <= v)%Z -> f i = f v / g v * g i).
  { intros h H i I. destruct (Z.eq_dec i v) as [-> |]; [now field | rewrite (H i), (Low i) by lia; ring]. }
  intros n N. revert f F. pattern n. revert n N. apply induction_from.
  - intros f F. rewrite times_at_zero. symmetry. apply Head; auto. lia.
  - intros n N IH f F. rewrite times_next by auto. set (rest := fun i => f (i + 1)%Z - f v / g v * g (i + 1)%Z).
    rewrite (times_same _ (fun n => nth (Z.to_nat n) (long_division rest g v (S (Z.to_nat n))) 0) g g), IH; auto.
    + unfold rest. cbn [Z.to_nat long_division nth]. ring.
    + intros i I. unfold rest. rewrite (Head f F (i + 1)%Z) by lia. ring.
    + intros i I. unfold behead. now replace (Z.to_nat (i + 1)) with (S (Z.to_nat i)) by lia.
Qed.

(* Composition *)

Lemma horner_same g g' count : g == g' -> forall F F', F == F' -> horner F g count == horner F' g' count.
Proof.
  intros G. induction count as [| count IH]; intros F F' H; cbn [horner]; [reflexivity |].
  rewrite (H 0%Z) by lia. apply plus_proper, times_proper, IH; try easy. intros n N. apply H. lia.
Qed.

Global Instance compose_proper : Proper (equal ==> equal ==> equal) compose.
Proof. intros F F' H g g' G n N. now apply horner_same. Qed.

Section Composition.
  Variable g : series.
  Hypothesis starts_with_zero : g 0%Z = 0.

  Lemma times_earlier f f' n : (forall i, (0 <= i < n)%Z -> f i = f' i) -> (g * f)%series n = (g * f')%series n.
  Proof.
    intros H. apply sum_same; auto. intros k K.
    destruct (Z.eq_dec k 0) as [-> |]; [rewrite starts_with_zero; ring | now rewrite H by lia].
  Qed.

  Lemma horner_settles count : forall count' F n, (0 <= n < Z.of_nat count)%Z -> (n < Z.of_nat count')%Z ->
    horner F g count n = horner F g count' n.
  Proof.
    induction count as [| count IH]; intros [| count'] F n C C'; try lia. cbn [horner]. unfold plus. f_equal.
    apply times_earlier. intros. apply IH; lia.
  Qed.

  Lemma compose_unfold F : compose F g == F 0%Z + g * compose (behead F) g.
  Proof. intros n N. unfold compose at 1. cbn [horner]. unfold plus. f_equal. apply times_earlier. intros.
  apply horner_settles; lia. Qed.

  (* What is a multiple of every power of g is 0. *)
  Lemma ever_smaller {A} (next : A -> A) (l r : A -> series) :
    (forall a, l a - r a == g * (l (next a) - r (next a))) -> forall a, l a == r a.
  Proof.
    intros H a n N. revert a. pattern n. revert n N. apply strong_induction. intros n N IH a. apply zero_difference.
    change ((l a - r a)%series n = 0).
    rewrite H, (times_earlier _ (constant 0)), times_commutative, times_constant; auto; [ring |].
    intros. rewrite constant_zero. now apply difference_zero, IH.
  Qed.

  Lemma compose_linear (c : Qc) F G : compose (fun i => c * F i + G i)%Qc g == c * compose F g + compose G g.
  Proof.
    refine (ever_smaller (fun p => (behead (fst p), behead (snd p))) (fun p => compose (fun i =>
      c * fst p i + snd p i)%Qc g)
      (fun p => c * compose (fst p) g + compose (snd p) g)%series _ (F, G)).
    clear F G. intros [F G]. cbn [fst snd].
    rewrite (compose_unfold F), (compose_unfold G), (compose_unfold (fun i =>
      c * F i + G i)%Qc), constant_add, constant_mul. unfold behead. ring.
  Qed.

  Lemma compose_plus F G f h : compose F g == f -> compose G g == h -> compose (F + G) g == f + h.
  Proof.
    intros <- <-. transitivity (1 * compose F g + compose G g)%series; [rewrite <- compose_linear | ring].
    apply compose_proper; [| easy]. intros n _. unfold plus. ring.
  Qed.

  Lemma compose_zero : compose 0 g == 0.
  Proof.
    transitivity (compose (0 + 0) g - compose 0 g)%series; [rewrite (compose_plus 0 0) by reflexivity; ring |].
    setoid_replace (0 + 0)%series with (constant 0) by ring. ring.
  Qed.

  Lemma compose_constant (c : Qc) : compose c g == c.
  Proof.
    rewrite compose_unfold.
    setoid_replace (behead c) with (constant 0); [rewrite compose_zero; change (constant c 0%Z) with c; ring |].
    intros n N. unfold behead. now rewrite constant_zero, constant_later by lia.
  Qed.

  Lemma compose_times_x F : compose (x * F) g == g * compose F g.
  Proof.
    rewrite compose_unfold, times_x by lia. setoid_replace (behead (x * F)) with F; [simpl; ring |].
    intros n N. unfold behead. rewrite times_x, Z.add_simpl_r by lia. destruct (Z.eqb_spec (n + 1) 0); [lia | auto].
  Qed.

  Lemma compose_x : compose x g == g.
  Proof. setoid_replace x with (x * 1)%series by ring. rewrite compose_times_x, compose_constant. ring. Qed.

  Lemma compose_times F G f h : compose F g == f -> compose G g == h -> compose (F * G) g == f * h.
  Proof.
    intros <- <-. revert F. apply (ever_smaller behead). intros F.
    setoid_replace (F * G)%series with ((fun i => F 0%Z * G i + (x * (behead F * G))%series i)%Qc : series).
    - rewrite compose_linear, compose_times_x, (compose_unfold F). ring.
    - transitivity (F 0%Z * G + x * (behead F * G))%series; [rewrite (first_and_rest F) at 1; ring |].
      intros n N. unfold plus. now rewrite times_constant.
  Qed.

  Lemma compose_opposite F f : compose F g == f -> compose (- F) g == - f.
  Proof.
    intros H. transitivity (compose (- F + F) g - f)%series;
      [rewrite (compose_plus (- F) F) by (eassumption || reflexivity); ring |].
    setoid_replace (- F + F)%series with (constant 0) by ring. rewrite compose_zero. ring.
  Qed.

  Lemma compose_minus F G f h : compose F g == f -> compose G g == h -> compose (F - G) g == f - h.
  Proof. intros A B. exact (compose_plus _ _ _ _ A (compose_opposite _ _ B)). Qed.

  Lemma compose_raised F f e : compose F g == f -> compose (F ^ e) g == f ^ e.
  Proof. intros H. unfold raised. induction (Z.to_nat e); simpl; auto using compose_constant, compose_times. Qed.

  Lemma chain_rule F : derivative (compose F g) == compose (derivative F) g * derivative g.
  Proof.
    revert F. apply (ever_smaller behead). intros F.
    assert (Left :
      derivative (compose F g) == 0 + (derivative g * compose (behead F) g + g * derivative (compose (behead F) g))).
    { rewrite (compose_unfold F) at 1. differentiate. }
    assert (Right : derivative F == 0 + (1 * behead F + x * derivative (behead F))).
    { rewrite (first_and_rest F) at 1. differentiate. }
    setoid_replace (derivative F) with (behead F + x * derivative (behead F))%series by (rewrite Right; ring).
    rewrite Left, (compose_plus (behead F) _ _ _ (reflexivity _) (compose_times_x _)). ring.
  Qed.
End Composition.

Lemma compose_with_x F : compose F x == F.
Proof.
  revert F. apply (ever_smaller x eq_refl behead). intros F. rewrite (compose_unfold x eq_refl F).
  rewrite (first_and_rest F) at 3. ring.
Qed.

Lemma compose_on_the_right F g g' : g == g' -> compose F g == compose F g'.
Proof. now intros ->. Qed.

Lemma compose_on_the_left g : Proper (equal ==> equal) (fun F => compose F g).
Proof. intros F G H. now rewrite H. Qed.

(* As for derivatives, the goal shows how far to go. H says that the inner series starts with 0. *)
Ltac inside H :=
  lazymatch goal with
  | |- ?f == ?f => reflexivity
  | |- compose (constant _) _ == _ => apply (compose_constant _ H)
  | |- compose x _ == _ => apply (compose_x _ H)
  | |- compose (_ + _) _ == _ => apply (compose_plus _ H); inside H
  | |- compose (_ - _) _ == _ => apply (compose_minus _ H); inside H
  | |- compose (- _) _ == _ => apply (compose_opposite _ H); inside H
  | |- compose (_ * _) _ == _ => apply (compose_times _ H); inside H
  | |- compose (_ ^ _) _ == _ => apply (compose_raised _ H); inside H
  end.

Ltac open_both_sides := lazymatch goal with |- ?f == ?g => let f := eval red in f in let g :=
  eval red in g in change (f == g) end.

(* For two sides that differ only in series which the hypotheses say are equal. *)
Ltac series_alike :=
  lazymatch goal with
  | |- ?f == ?f => reflexivity
  | |- raised _ ?e == _ => refine (raised_proper _ _ _ e e eq_refl); series_alike
  | |- plus _ _ == _ => refine (plus_proper _ _ _ _ _ _); series_alike
  | |- minus _ _ == _ => refine (minus_proper _ _ _ _ _ _); series_alike
  | |- times _ _ == _ => refine (times_proper _ _ _ _ _ _); series_alike
  | |- divide _ _ == _ => refine (divide_proper _ _ _ _ _ _); series_alike
  | |- compose _ _ == _ => refine (compose_proper _ _ _ _ _ _); series_alike
  | |- opposite _ == _ => refine (opposite_proper _ _ _); series_alike
  | |- derivative _ == _ => refine (derivative_proper _ _ _); series_alike
  | |- integral _ == _ => refine (integral_proper _ _ _); series_alike
  | |- ?function _ == ?function _ => open_both_sides; series_alike
  | _ => assumption
  end.
