(* The construction of a sequence from its earlier terms. *)
From Holocert Require Export Sums.

(* The given terms from an index on, and 0 elsewhere. *)
Definition listed (start : Z) (terms : list Qc) (n : Z) : Qc :=
  if (n <? start)%Z then 0 else nth (Z.to_nat (n - start)) terms 0.

Lemma listed_before start terms n : (n < start)%Z -> listed start terms n = 0.
Proof. intros H. unfold listed. destruct (Z.ltb_spec n start); auto. lia. Qed.

Section Recursion.
  (* Below the index [from] the terms are those of [first]. Each later one comes from [step]. *)
  Variables (first : Z -> Qc) (from : Z) (step : (Z -> Qc) -> Z -> Qc).

  Fixpoint history (count : nat) : Z -> Qc :=
    match count with
    | O => first
    | S count =>
      let earlier := history count in
      let n := (from + Z.of_nat count)%Z in
      let term := step earlier n in
      fun i => if (i =? n)%Z then term else earlier i
    end.

  Definition recursion (n : Z) : Qc := history (Z.to_nat (n - from + 1)) n.

  Lemma history_agrees count i : (i < from + Z.of_nat count)%Z -> history count i = recursion i.
  Proof.
    unfold recursion. induction count as [| count IH]; intros H.
    - now replace (Z.to_nat _) with O by lia.
    - destruct (Z.eq_dec i (from + Z.of_nat count)) as [E | E].
      + now replace (Z.to_nat _) with (S count) by lia.
      + rewrite <- IH by lia. simpl. now destruct (Z.eqb_spec i (from + Z.of_nat count)).
  Qed.

  Lemma recursion_first n : (n < from)%Z -> recursion n = first n.
  Proof. intros H. symmetry. apply (history_agrees O). lia. Qed.

  (* The step must look only at earlier terms. *)
  Lemma recursion_step n : (from <= n)%Z ->
    (forall a b, (forall i, (i < n)%Z -> a i = b i) -> step a n = step b n) -> recursion n = step recursion n.
  Proof.
    intros H Earlier. unfold recursion at 1. replace (Z.to_nat _) with (S (Z.to_nat (n - from))) by lia.
    simpl. replace (from + _)%Z with n by lia. rewrite Z.eqb_refl.
    apply Earlier. intros. apply history_agrees. lia.
  Qed.
End Recursion.

(* For two sides that differ only in the name of a sequence. [terms] compares its terms. *)
Ltac alike terms :=
  lazymatch goal with
  | |- ?a = ?a => reflexivity
  | |- sum _ _ _ = _ => refine (sum_same _ _ _ _ _ _ eq_refl eq_refl _); intros; alike terms
  | |- product _ _ _ = _ => refine (product_same _ _ _ _ _ _ eq_refl eq_refl _); intros; alike terms
  | |- ?f _ _ = ?f _ _ => refine (f_equal2 f _ _); alike terms
  | |- ?f _ = ?f _ => refine (f_equal f _); alike terms
  | _ => terms
  end.

(* Two numbers solve the same linear equation, whose two sides differ by [first] and by [second]. *)
Lemma same_solution slope y z first second :
  slope <> 0 -> first - second = slope * (y - z) -> first = 0 -> second = 0 -> y = z.
Proof. intros N E -> ->. apply (by_last_term slope _ _ N). rewrite <- E. ring. Qed.

Ltac linear_in_one_term := unfold Qcdiv; ring.
