(* Computes coefficients in reasonable time, by keeping a table at each operation. *)
From Holocert Require Export SeriesCalculus Recursion.

Module Formula.
  Inductive formula :=
    | Given (f : series) | X | Table (a : formula) | Recursive (first : series) (from : Z) (step : series -> series)
    | Plus (a b : formula) | Minus (a b : formula) | Times (a b : formula) | Divide (a b : formula)
    | Opposite (a : formula) | Raised (a : formula) (e : Z) | Derivative (a : formula) | Integral (a : formula)
    | Compose (a b : formula).

  (* The coefficients in the table, and beyond it those of f. *)
  Definition with_table (table : list Qc) (f : series) : series :=
    fun n => match nth_error table (Z.to_nat n) with Some c => c | None => f n end.

  Definition remember (count : nat) (f : series) : series :=
    with_table (map (fun i => f (Z.of_nat i)) (seq 0 count)) f.

  Fixpoint quick_horner (size : nat) (F g : series) (count : nat) : series :=
    match count with O => 0 | S count => remember size (F 0%Z + g * quick_horner size (behead F) g count) end.

  Fixpoint quick (size : nat) (a : formula) : series :=
    match a with
    | Given f => remember size f
    | X => x
    | Table a => quick size a
    | Recursive first from step =>
      let known := history first from step size in
      fun n => if (n <? from + Z.of_nat size)%Z then known n else recursion first from step n
    | Plus a b => remember size (quick size a + quick size b)
    | Minus a b => remember size (quick size a - quick size b)
    | Times a b => remember size (quick size a * quick size b)
    | Opposite a => (- quick size a)%series
    | Raised X (Zpos e) => fun n => if (n =? Zpos e)%Z then 1 else 0
    | Raised a e => let f := quick size a in Nat.iter (Z.to_nat e) (fun g => remember size (f * g)) 1
    | Derivative a => derivative (quick (S size) a)
    | Integral a => integral (quick size a)
    | Divide a b =>
      let v := first_nonzero (quick 4 b) 0 1000 in
      let f := quick (size + Z.to_nat v) a in
      let g := quick (size + Z.to_nat v) b in
      with_table (long_division f g v size) (f / g)
    | Compose a b =>
      let F := quick size a in
      let g := quick size b in
      if Qc_eq_bool (g 0%Z) 0
      then let h := quick_horner size F g size in fun n => if (n <? Z.of_nat size)%Z then h n else compose F g n
      else compose F g
    end.

  Definition tabulated (a : formula) : series := fun n => quick (S (Z.to_nat n)) a n.

  Fixpoint meaning (a : formula) : series :=
    match a with
    | Given f => f
    | X => x
    | Table a => tabulated a
    | Recursive first from step => recursion first from step
    | Plus a b => meaning a + meaning b
    | Minus a b => meaning a - meaning b
    | Times a b => meaning a * meaning b
    | Divide a b => meaning a / meaning b
    | Opposite a => - meaning a
    | Raised a e => meaning a ^ e
    | Derivative a => derivative (meaning a)
    | Integral a => integral (meaning a)
    | Compose a b => compose (meaning a) (meaning b)
    end%series.

  Lemma with_table_equal table f :
    (forall i, (i < length table)%nat -> nth i table 0 = f (Z.of_nat i)) -> with_table table f == f.
  Proof.
    intros H n N. unfold with_table. destruct (nth_error table _) eqn:E; auto.
    rewrite <- (nth_error_nth _ _ 0 E), H; [f_equal; lia | apply nth_error_Some; congruence].
  Qed.

  Lemma remember_equal count f : remember count f == f.
  Proof.
    apply with_table_equal. intros i I. rewrite (nth_indep _ _ (f (Z.of_nat 0)) I).
    rewrite map_length, seq_length in I. now rewrite (map_nth (fun i => f (Z.of_nat i))), seq_nth.
  Qed.

  Lemma quick_horner_equal size g count : forall F, quick_horner size F g count == horner F g count.
  Proof. induction count as [| count IH]; intros F; cbn [quick_horner horner]; now rewrite ?remember_equal, ?IH. Qed.

  Lemma long_division_length g v count : forall f, length (long_division f g v count) = count.
  Proof. induction count; simpl; auto. Qed.

  Lemma monomial e : x ^ Zpos e == fun n => if (n =? Zpos e)%Z then 1 else 0.
  Proof.
    transitivity (x ^ Zpos e * 1)%series; [ring |]. rewrite times_monomial by lia. intros n N. unfold constant.
    destruct (Z.ltb_spec n (Zpos e)), (Z.eqb_spec n (Zpos e)), (Z.eqb_spec (n - Zpos e) 0); auto; lia.
  Qed.

  Lemma quick_meaning a : forall size, quick size a == meaning a.
  Proof.
    induction a; intros size; cbn [quick meaning];
      try (lazymatch goal with |- remember _ _ == _ => refine (transitivity (remember_equal _ _) _) end);
        [reflexivity | reflexivity | ..].
    - intros n N. unfold tabulated. now rewrite !IHa.
    - intros n N. destruct (Z.ltb_spec n (from + Z.of_nat size)); auto using history_agrees.
    - exact (plus_proper _ _ (IHa1 _) _ _ (IHa2 _)).
    - exact (minus_proper _ _ (IHa1 _) _ _ (IHa2 _)).
    - exact (times_proper _ _ (IHa1 _) _ _ (IHa2 _)).
    - refine (transitivity (with_table_equal _ _ _) (divide_proper _ _ (IHa1 _) _ _ (IHa2 _))).
      rewrite long_division_length. intros i I. unfold divide.
      rewrite Nat2Z.id, (order_same _ _ _ (IHa2 (size + _)%nat)), <- (order_same _ _ _ (IHa2 4%nat)) by lia.
      apply long_division_same; auto using order_from; reflexivity.
    - exact (opposite_proper _ _ (IHa _)).
    - assert (Iterated : Nat.iter (Z.to_nat e) (fun g => remember size (quick size a * g)) 1 == meaning a ^ e).
      { unfold raised. induction (Z.to_nat e); simpl; [reflexivity |]. rewrite remember_equal. now apply times_proper. }
      destruct a, e; try exact Iterated. symmetry. apply monomial.
    - exact (derivative_proper _ _ (IHa _)).
    - exact (integral_proper _ _ (IHa _)).
    - refine (transitivity _ (compose_proper _ _ (IHa1 size) _ _ (IHa2 size))).
      destruct (Qc_eq_bool _ _) eqn:E; [| reflexivity].
      apply Qc_eq_bool_correct in E. intros n N. destruct (Z.ltb_spec n (Z.of_nat size)); auto.
      rewrite quick_horner_equal by auto. apply horner_settles; auto; lia.
  Qed.

  Lemma tabulated_meaning a : tabulated a == meaning a.
  Proof. intros n. apply quick_meaning. Qed.

  Lemma coefficient_by_table a n c : (0 <=? n)%Z && Qc_eq_bool (tabulated a n) c = true -> meaning a n = c.
  Proof. intros [N%Z.leb_le <-%Qc_eq_bool_correct]%andb_prop. symmetry. now apply tabulated_meaning. Qed.

  Lemma nonzero_by_table a n : (0 <=? n)%Z && negb (Qc_eq_bool (tabulated a n) 0) = true -> ~ meaning a == 0.
  Proof.
    intros [N%Z.leb_le H%Bool.negb_true_iff%unequal_by_test]%andb_prop E.
    now rewrite tabulated_meaning, E, constant_zero in H.
  Qed.

  Definition divisible (a b : formula) : bool :=
    let g := quick 4 b in
    let v := first_nonzero g 0 1000 in
    negb (Qc_eq_bool (g v) 0) && (v <=? first_nonzero (quick (Z.to_nat v) a) 0 (Z.to_nat v))%Z.

  Lemma divides_by_table a b : divisible a b = true -> divides (meaning b) (meaning a).
  Proof.
    unfold divisible. rewrite (order_same _ _ _ (quick_meaning b 4)) by easy.
    intros [G%Bool.negb_true_iff%unequal_by_test F%Z.leb_le]%andb_prop. rewrite quick_meaning in G by apply order_from.
    apply divides_at_order; auto. intros i I. erewrite <- quick_meaning by lia. eapply below_order. split; [apply I |].
    eapply Z.lt_le_trans; [apply I | exact F].
  Qed.

  (* Roots of polynomials: c * z = c0 + x * (g0 + z * (g1 + ...)) has a solution z. *)
  Fixpoint in_powers (coefficients : list formula) (z : series) : formula :=
    match coefficients with [] => Given 0 | g :: rest => Plus g (Times (Given z) (in_powers rest z)) end.

  Definition solution (c c0 : Z) (coefficients : list formula) : series :=
    recursion (fun _ => c0 / c) 1 (fun z n => tabulated (in_powers coefficients z) (n - 1)%Z / c).

  Lemma in_powers_earlier coefficients y z n : (forall i, (0 <= i <= n)%Z -> y i = z i) ->
    forall i, (i <= n)%Z -> meaning (in_powers coefficients y) i = meaning (in_powers coefficients z) i.
  Proof.
    intros H. induction coefficients as [| g rest IH]; intros i I; cbn [in_powers meaning]; auto.
    unfold plus. f_equal. apply times_same; intros; [apply H | apply IH]; lia.
  Qed.

  Lemma solution_solves (c c0 : Z) coefficients : c <> 0%Z ->
    let z := solution c c0 coefficients in c * z == c0 + x * meaning (in_powers coefficients z).
  Proof.
    intros C%rational_nonzero z n N. unfold plus. rewrite times_constant, times_x by auto. unfold constant, z, solution.
    destruct (Z.eqb_spec n 0); [rewrite recursion_first by lia; now field |].
    rewrite recursion_step; [rewrite tabulated_meaning by lia; now field | lia |].
    intros a b H. rewrite !tabulated_meaning by lia. f_equal.
    apply (in_powers_earlier _ _ _ (n - 1)); intros; try apply H; lia.
  Qed.

  Lemma solution_unique (c c0 : Z) coefficients y : c <> 0%Z ->
    c * y == c0 + x * meaning (in_powers coefficients y) -> y == solution c c0 coefficients.
  Proof.
    intros C Y. refine (strong_induction _ _ _). intros n N IH. apply (mul_cancel c); [now apply rational_nonzero |].
    rewrite <- !times_constant, Y, (solution_solves c c0 coefficients C) by auto. unfold plus. rewrite !times_x by auto.
    destruct (n =? 0)%Z; auto. f_equal. apply (in_powers_earlier _ _ _ (n - 1)); intros; try apply IH; lia.
  Qed.
End Formula.

(* To compare two series, Coq should open anything but their operations. *)
Strategy 1000 [equal constant x plus minus opposite times raised divide compose integral].
Strategy 800 [derivative Formula.tabulated recursion].

(* The formula of a series. A name is opened if it hides a formula or a recursion. *)
Ltac formula_of f :=
  let one C a := let a := formula_of a in constr:(C a) in
  let two C a b := let a := formula_of a in let b := formula_of b in constr:(C a b) in
  lazymatch f with
  | x => constr:(Formula.X)
  | plus ?a ?b => two Formula.Plus a b
  | minus ?a ?b => two Formula.Minus a b
  | times ?a ?b => two Formula.Times a b
  | divide ?a ?b => two Formula.Divide a b
  | compose ?a ?b => two Formula.Compose a b
  | opposite ?a => one Formula.Opposite a
  | derivative ?a => one Formula.Derivative a
  | integral ?a => one Formula.Integral a
  | raised ?a ?e => let a := formula_of a in constr:(Formula.Raised a e)
  | Formula.tabulated ?a => constr:(Formula.Table a)
  | recursion ?first ?from ?step => constr:(Formula.Recursive first from step)
  | constant _ => constr:(Formula.Given f)
  | fun _ => _ => constr:(Formula.Given f)
  | _ => match constr:(O) with
         | _ => let opened := eval red in f in formula_of opened
         | _ => constr:(Formula.Given f)
         end
  end.

Ltac expand f := let a := formula_of f in exact a.

Ltac by_expansion := lazymatch goal with |- _ == ?f => let a := formula_of f in exact (Formula.tabulated_meaning a) end.

Ltac coefficient :=
  lazymatch goal with |- ?f ?n = ?c => let a := formula_of f in apply (Formula.coefficient_by_table a n c) end;
  evaluate.

Ltac nonzero_at n :=
  lazymatch goal with |- ~ ?f == _ => let a := formula_of f in apply (Formula.nonzero_by_table a n) end;
  evaluate.

Ltac exact_division :=
  lazymatch goal with |- divides ?g ?f =>
    let a := formula_of f in let b := formula_of g in apply (Formula.divides_by_table a b)
  end; evaluate.
