(* Integers among the rationals, powers, and induction on integers. *)
From Coq Require Export Bool Lia Field.
From Holocert Require Export Number.

(* lia is to know floors. *)
Ltac Zify.zify_post_hook ::= Z.div_mod_to_equations.

Lemma rational_value z : QArith_base.Qeq (this (rational z)) (QArith_base.inject_Z z).
Proof. apply Qreduction.Qred_correct. Qed.

Lemma rational_add (a b : Z) : rational (a + b) = a + b.
Proof. apply Q2Qc_eq_iff. rewrite !rational_value, QArith_base.inject_Z_plus. reflexivity. Qed.

Lemma rational_mul (a b : Z) : rational (a * b) = a * b.
Proof. apply Q2Qc_eq_iff. rewrite !rational_value. reflexivity. Qed.

Lemma rational_opp (a : Z) : rational (- a) = - a.
Proof. apply Q2Qc_eq_iff. rewrite rational_value. reflexivity. Qed.

Lemma rational_sub (a b : Z) : rational (a - b) = a - b.
Proof. unfold Z.sub, Qcminus. now rewrite rational_add, rational_opp. Qed.

Lemma rational_injective (a b : Z) : rational a = rational b -> a = b.
Proof. intros H. apply QArith_base.inject_Z_injective, Q2Qc_eq_iff, H. Qed.

Lemma rational_nonzero (a : Z) : a <> 0%Z -> rational a <> 0.
Proof. intros H E. now apply rational_injective in E. Qed.

Lemma numbers_field : field_theory 0 1 Qcplus Qcmult Qcminus Qcopp Qcdiv Qcinv eq.
Proof. exact Qcft. Qed.

Lemma rational_morphism :
  ring_morph 0 1 Qcplus Qcmult Qcminus Qcopp eq 0%Z 1%Z Z.add Z.mul Z.sub Z.opp Zeq_bool rational.
Proof.
  split; auto using rational_add, rational_sub, rational_mul, rational_opp.
  intros a b H. now rewrite (Zeq_bool_eq a b H).
Qed.

Ltac numeral t := match t with rational ?z => match isZcst z with true => z end | _ => constr:(NotConstant) end.
Add Field numbers : numbers_field (morphism rational_morphism, constants [numeral]).

(* To compare two terms, Coq should open anything but the arithmetic of rationals. *)
Strategy 1000 [Qcplus Qcmult Qcminus Qcopp Qcdiv Qcinv Q2Qc].
Strategy 900 [rational power].
Arguments rational : simpl never.

Ltac casts := repeat (rewrite rational_add || rewrite rational_sub || rewrite rational_mul || rewrite rational_opp).

(* A linear form in integers is read in Z, where lia knows it. *)
Lemma cast_add a b (y z : Z) : a = y :> Qc -> b = z :> Qc -> a + b = (y + z)%Z.
Proof. intros -> ->. symmetry. apply rational_add. Qed.
Lemma cast_sub a b (y z : Z) : a = y :> Qc -> b = z :> Qc -> a - b = (y - z)%Z.
Proof. intros -> ->. symmetry. apply rational_sub. Qed.
Lemma cast_mul a b (y z : Z) : a = y :> Qc -> b = z :> Qc -> a * b = (y * z)%Z.
Proof. intros -> ->. symmetry. apply rational_mul. Qed.
Lemma cast_opp a (y : Z) : a = y :> Qc -> - a = (- y)%Z.
Proof. intros ->. symmetry. apply rational_opp. Qed.

Ltac in_Z a :=
  let both law a b := let A := in_Z a in let B := in_Z b in constr:(law _ _ _ _ A B) in
  lazymatch a with
  | rational _ => constr:(eq_refl a)
  | ?a + ?b => both cast_add a b
  | ?a - ?b => both cast_sub a b
  | ?a * ?b => both cast_mul a b
  | - ?a => let A := in_Z a in constr:(cast_opp _ _ A)
  end.

Lemma equal_in_Z a b (y z : Z) : a = y :> Qc -> b = z :> Qc -> y = z -> a = b.
Proof. congruence. Qed.
Lemma nonzero_in_Z a (y : Z) : a = y :> Qc -> y <> 0%Z -> a <> 0.
Proof. intros ->. apply rational_nonzero. Qed.

Ltac same_integer :=
  lazymatch goal with |- ?a = ?b => let A := in_Z a in let B := in_Z b in refine (equal_in_Z _ _ _ _ A B _); lia end.
Ltac nonzero_integer := lazymatch goal with |- ?a <> _ => let A := in_Z a in refine (nonzero_in_Z _ _ A _); lia end.

(* Leaves the goal for n <= bound, and for n > bound. *)
Ltac up_to n bound := destruct (Z.le_gt_cases n bound).

(* Statements with no letter are decided by computing. *)
Lemma unequal_by_test a b : Qc_eq_bool a b = false -> a <> b.
Proof. unfold Qc_eq_bool. now destruct (Qc_eq_dec a b). Qed.

(* The tactic leaves the computation to Qed, where the kernel does it, so that it is done once. *)
Ltac evaluate := lazymatch goal with |- _ = ?answer => vm_cast_no_check (eq_refl answer) end.
Ltac calculate := lazymatch goal with |- _ = _ => apply Qc_eq_bool_correct | _ => apply unequal_by_test end; evaluate.

Lemma one_times a : 1 * a = a.
Proof. ring. Qed.

Lemma mul_zero a b : a * b = 0 -> a <> 0 -> b = 0.
Proof. intros H N. now destruct (Qcmult_integral a b H). Qed.

Lemma mul_nonzero a b : a <> 0 -> b <> 0 -> a * b <> 0.
Proof. intros A B H. now apply mul_zero in H. Qed.

Lemma inverse_right a : a <> 0 -> a * / a = 1.
Proof. apply Qcmult_inv_r. Qed.

Lemma inverse_nonzero a : a <> 0 -> / a <> 0.
Proof. intros A H. apply inverse_right in A. rewrite H in A. now ring_simplify in A. Qed.

Lemma div_nonzero a b : a <> 0 -> b <> 0 -> a / b <> 0.
Proof. intros. apply mul_nonzero; auto using inverse_nonzero. Qed.

Lemma opp_nonzero a : a <> 0 -> - a <> 0.
Proof. intros A H. apply A. replace a with (- - a) by ring. rewrite H. ring. Qed.

Lemma nonzero_as (b a : Qc) : a = b -> b <> 0 -> a <> 0.
Proof. congruence. Qed.

Lemma difference_zero a b : a = b -> a - b = 0.
Proof. intros ->. ring. Qed.

Lemma zero_difference a b : a - b = 0 -> a = b.
Proof. intros H. replace a with (a - b + b) by ring. rewrite H. ring. Qed.

(* Induction *)

Lemma induction_from (first : Z) (P : Z -> Prop) :
  P first -> (forall n, (first <= n)%Z -> P n -> P (n + 1)%Z) -> forall n, (first <= n)%Z -> P n.
Proof. intros H S. apply Z.le_ind; auto. now intros a b ->. Qed.

Lemma induction_both_ways (P : Z -> Prop) : P 0%Z -> (forall n, P n <-> P (n + 1)%Z) -> forall n, P n.
Proof.
  intros H S. apply Z.peano_ind; auto; intros n Hn; [exact (proj1 (S n) Hn) |].
  apply (proj2 (S _)). now replace (Z.pred n + 1)%Z with n by lia.
Qed.

Lemma strong_induction (first : Z) (P : Z -> Prop) :
  (forall n, (first <= n)%Z -> (forall i, (first <= i < n)%Z -> P i) -> P n) ->
  forall n, (first <= n)%Z -> P n.
Proof. intros H n. induction n using (well_founded_ind (Z.lt_wf first)). intros. apply H; intuition. Qed.

(* In a recurrence for the difference of two sides, the earlier terms vanish, and so does the last. *)
Lemma without_earlier_term p left right rest total :
  left = right -> p * (left - right) + rest = total -> rest = total.
Proof. intros -> <-. ring. Qed.

Lemma by_last_term p left right : p <> 0 -> p * (left - right) = 0 -> left = right.
Proof. intros N H. now apply zero_difference, (mul_zero p). Qed.

(* Powers *)

Lemma power_zero b : b ^ 0 = 1.
Proof. reflexivity. Qed.

Lemma power_next b e : (0 <= e)%Z -> b ^ (e + 1) = b * b ^ e.
Proof.
  intros H. unfold power. replace (Z.abs_nat (e + 1)) with (S (Z.abs_nat e)) by lia.
  destruct (Z.ltb_spec e 0), (Z.ltb_spec (e + 1) 0); try lia. reflexivity.
Qed.

Lemma power_opp b e : b ^ (- e) = 1 / b ^ e.
Proof.
  unfold Qcdiv. rewrite Qcmult_1_l. destruct e; [calculate | reflexivity |].
  apply Qc_is_canon. cbn -[Qreduction.Qred Qcpower]. rewrite !Qreduction.Qred_correct.
  now rewrite QArith_base.Qinv_involutive.
Qed.

Lemma natural_power_nonzero b : b <> 0 -> forall e, (0 <= e)%Z -> b ^ e <> 0.
Proof.
  intros B. apply induction_from; [discriminate |].
  intros e E H. rewrite power_next by lia. now apply mul_nonzero.
Qed.

Lemma power_nonzero b e : b <> 0 -> b ^ e <> 0.
Proof.
  intros B. destruct (Z.le_gt_cases 0 e); [now apply natural_power_nonzero |].
  rewrite <- (Z.opp_involutive e), power_opp.
  apply div_nonzero; [discriminate | apply natural_power_nonzero; auto; lia].
Qed.

Lemma power_step b e : b <> 0 -> b ^ (e + 1) = b * b ^ e.
Proof.
  intros B. destruct (Z.le_gt_cases 0 e); [now apply power_next |].
  replace e with (- (- (e + 1) + 1))%Z at 2 by lia.
  rewrite (power_opp b (_ + 1)), (power_next b (- _)), power_opp by lia.
  field. repeat split; auto using power_nonzero; discriminate.
Qed.

Lemma mul_cancel a b c : a <> 0 -> a * b = a * c -> b = c.
Proof. intros A H. apply (by_last_term a); auto. ring [H]. Qed.

Lemma power_add b e f : b <> 0 -> b ^ (e + f) = b ^ e * b ^ f.
Proof.
  intros B. revert f. apply induction_both_ways.
  - rewrite Z.add_0_r, power_zero. ring.
  - intros f. rewrite Z.add_assoc, !power_step by auto.
    split; intros H; [| apply (mul_cancel b); auto]; rewrite H; ring.
Qed.

Lemma power_mul b e c : b <> 0 -> b ^ (c * e) = (b ^ e) ^ c.
Proof.
  intros B. pose proof (power_nonzero b e B) as N. revert c. apply induction_both_ways; [reflexivity |].
  intros c. rewrite Z.mul_add_distr_r, Z.mul_1_l, power_add, power_step by auto.
  split; intros H; [| apply (mul_cancel (b ^ e)); auto]; rewrite <- H; ring.
Qed.

Lemma power_of_product a b e : a <> 0 -> b <> 0 -> (a * b) ^ e = a ^ e * b ^ e.
Proof.
  intros A B. pose proof (mul_nonzero a b A B) as N. revert e. apply induction_both_ways.
  - rewrite !power_zero. ring.
  - intros e. rewrite !power_step by auto.
    split; intros H; [| apply (mul_cancel (a * b)); auto]; rewrite H; ring.
Qed.

Lemma power_of_quotient a b e : a <> 0 -> b <> 0 -> (a / b) ^ e = a ^ e / b ^ e.
Proof.
  intros A B. replace a with (a / b * b) at 2 by now field.
  rewrite (power_of_product (a / b)) by auto using div_nonzero. field. now apply power_nonzero.
Qed.

Lemma power_of_one e : 1 ^ e = 1.
Proof.
  revert e. apply induction_both_ways; [reflexivity |].
  intros e. rewrite power_step by discriminate. now rewrite Qcmult_1_l.
Qed.

Lemma power_of_zero e : (0 < e)%Z -> 0 ^ e = 0.
Proof. intros H. replace e with (e - 1 + 1)%Z by lia. rewrite power_next by lia. ring. Qed.

Lemma power_down b e : (0 < e)%Z -> b ^ e = b * b ^ (e - 1).
Proof. intros H. rewrite <- power_next by lia. f_equal. lia. Qed.

Lemma sign_squared e : 1 * ((-1)%Z ^ e) ^ 2 = 1.
Proof.
  rewrite <- power_mul, Z.mul_comm, power_mul by discriminate.
  replace ((-1)%Z ^ 2) with 1 by calculate. rewrite power_of_one. ring.
Qed.

(* A polynomial whose terms are products of numbers that are not negative, after a positive one. *)
Lemma positive_nonzero (c rest : Z) : (0 < c)%Z -> (0 <= rest)%Z -> rational (c + rest) <> 0.
Proof. intros. apply rational_nonzero. lia. Qed.

Ltac termwise :=
  lazymatch goal with
  | |- (0 <= _ + _)%Z => apply Z.add_nonneg_nonneg; termwise
  | |- (0 <= _ * _)%Z => apply Z.mul_nonneg_nonneg; termwise
  | |- (0 <= _ ^ _)%Z => apply Z.pow_nonneg; termwise
  | _ => lia
  end.

(* Floors and residue classes *)

Lemma residue (m n : Z) : (0 < m)%Z -> exists t r, (n = m * t + r /\ 0 <= r < m)%Z.
Proof. exists (n / m)%Z, (n mod m)%Z. split; [apply Z.div_mod | apply Z.mod_pos_bound]; lia. Qed.

Lemma floor_is (p q w r : Z) : (p = q * w + r)%Z -> (0 <= r < q)%Z -> rational (p / q) = w.
Proof. intros H R. f_equal. symmetry. apply (Z.div_unique p q w r); auto. Qed.
