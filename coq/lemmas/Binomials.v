(* Factorials and binomials, in terms of one function that has a single law. *)
From Holocert Require Export Binomial Sums.

(* This is Gamma(a + 1)/Gamma(a + z + 1). For a = 0 it is 1/z!, and 0 where z is negative. *)
Definition reciprocal (a : Qc) (z : Z) : Qc :=
  product (z + 1) 0 (fun i => a + i) / product 1 z (fun i => a + i).

Definition fractional (a : Qc) : Prop := forall z : Z, a + z <> 0.
Definition regular (a : Qc) : Prop := forall z : Z, (1 <= z)%Z -> a + z <> 0.

Lemma zero_regular : regular 0.
Proof. intros z H. rewrite <- rational_add. apply rational_nonzero. lia. Qed.

Lemma fractional_regular a : fractional a -> regular a.
Proof. intros H z _. apply H. Qed.

Lemma fractional_number (p q : Z) : (0 < q)%Z -> (p mod q <> 0)%Z -> fractional (p / q).
Proof.
  intros Q P z H. apply P. replace p with (- z * q)%Z; [apply Z.mod_mul; lia |].
  apply rational_injective. casts. replace (- z) with (p / q - (p / q + z)) by ring. rewrite H.
  field. apply rational_nonzero. lia.
Qed.

Lemma rising_nonzero a z : regular a -> product 1 z (fun i => a + i) <> 0.
Proof. intros A. apply product_nonzero. intros. apply A. lia. Qed.

Lemma reciprocal_step a z : regular a -> reciprocal a z = (a + (z + 1)%Z) * reciprocal a (z + 1).
Proof.
  intros A. unfold reciprocal. destruct (Z.le_gt_cases 0 z).
  - rewrite !(product_empty _ 0), (product_last 1 (z + 1)), Z.add_simpl_r by lia.
    field. split; [apply A; lia | now apply rising_nonzero].
  - rewrite !(product_empty 1), (product_first (z + 1)) by lia. now field.
Qed.

Lemma reciprocal_nonzero z : (0 <= z)%Z -> reciprocal 0 z <> 0.
Proof. intros H. apply div_nonzero; [now rewrite product_empty by lia | apply rising_nonzero, zero_regular]. Qed.

Lemma fractional_reciprocal_nonzero a z : fractional a -> reciprocal a z <> 0.
Proof. intros A. apply div_nonzero; apply product_nonzero; intros; apply A. Qed.

Lemma reciprocal_negative z : (z < 0)%Z -> reciprocal 0 z = 0.
Proof.
  intros H. unfold reciprocal. rewrite (product_last _ 0), (product_empty 1) by lia. now field.
Qed.

Lemma factorial_nonzero z : factorial z <> 0.
Proof. apply product_nonzero. intros. apply rational_nonzero. lia. Qed.

Lemma factorial_next z : (0 <= z)%Z -> factorial (z + 1) = factorial z * (z + 1)%Z.
Proof. intros H. unfold factorial. now rewrite product_last, Z.add_simpl_r by lia. Qed.

Lemma factorial_reciprocal z : (0 <= z)%Z -> factorial z = 1 / reciprocal 0 z.
Proof.
  intros H. unfold reciprocal. rewrite (product_empty _ 0) by lia.
  replace (product 1 z _) with (factorial z) by (apply product_same; auto; intros; ring).
  field. split; [apply factorial_nonzero | discriminate].
Qed.

Lemma binomial_negative p k : (k < 0)%Z -> binomial p k = 0.
Proof. intros H. unfold binomial. destruct (Z.ltb_spec k 0); auto. lia. Qed.

Lemma binomial_product p k : (0 <= k)%Z -> binomial p k = product 0 (k - 1) (fun i => p - i) / factorial k.
Proof. intros H. unfold binomial. destruct (Z.ltb_spec k 0); auto. lia. Qed.

Lemma binomial_zero p : binomial p 0 = 1.
Proof. calculate. Qed.

Lemma binomial_next p k : (0 <= k)%Z -> binomial p (k + 1) = binomial p k * (p - k) / (k + 1)%Z.
Proof.
  intros H. rewrite !binomial_product, factorial_next, Z.add_simpl_r, product_last by lia.
  field. split; [apply factorial_nonzero | apply rational_nonzero; lia].
Qed.

Lemma binomial_reciprocal a (z k : Z) : regular a -> reciprocal a z <> 0 ->
  binomial (a + z) k = reciprocal 0 k * reciprocal a (z - k) / reciprocal a z.
Proof.
  intros A N. destruct (Z.le_gt_cases 0 k) as [K | K].
  - revert k K. apply induction_from.
    + rewrite binomial_zero, Z.sub_0_r. replace (reciprocal 0 0) with 1 by calculate. now field.
    + intros k K IH.
      rewrite binomial_next, IH, (reciprocal_step 0 k), (reciprocal_step a (z - (k + 1))) by auto using zero_regular.
      replace (z - (k + 1) + 1)%Z with (z - k)%Z by lia. rewrite (rational_sub z k).
      field. split; auto. apply rational_nonzero. lia.
  - rewrite binomial_negative, reciprocal_negative by auto. now field.
Qed.

Lemma binomial_fractional a (z k : Z) : fractional a ->
  binomial (a + z) k = reciprocal 0 k * reciprocal a (z - k) / reciprocal a z.
Proof. auto using binomial_reciprocal, fractional_regular, fractional_reciprocal_nonzero. Qed.

Lemma binomial_natural (z k : Z) : (0 <= z)%Z -> binomial z k = reciprocal 0 k * reciprocal 0 (z - k) / reciprocal 0 z.
Proof. intros H. rewrite <- binomial_reciprocal, Qcplus_0_l; auto using zero_regular, reciprocal_nonzero. Qed.

Lemma binomial_beyond (z k : Z) : (0 <= z < k)%Z -> binomial z k = 0.
Proof. intros H. rewrite binomial_natural, (reciprocal_negative (z - k)) by lia. unfold Qcdiv. ring. Qed.

Lemma binomial_absorption p k : (0 <= k)%Z -> binomial p (k + 1) = binomial (p - 1) k * p / (k + 1)%Z.
Proof.
  revert k. apply induction_from.
  - rewrite binomial_next, !binomial_zero by lia. simpl. now field.
  - intros k K IH. rewrite binomial_next, IH, binomial_next, (rational_add k) by lia.
    field. rewrite <- rational_add. split; apply rational_nonzero; lia.
Qed.

Lemma binomial_reflection (z k : Z) : binomial z k = (-1)%Z ^ k * binomial (k - z - 1)%Z k.
Proof.
  destruct (Z.le_gt_cases 0 k) as [K | K]; [| rewrite !binomial_negative by auto; ring].
  revert k K. apply induction_from; [rewrite !binomial_zero; calculate |].
  intros k K IH. rewrite binomial_next, IH, binomial_absorption, power_next by auto.
  replace ((k + 1 - z - 1)%Z - 1) with (rational (k - z - 1)) by (casts; ring).
  replace (rational (k + 1 - z - 1)) with (k - z) by (casts; ring). unfold Qcdiv. ring.
Qed.
