(* Rational numbers that are integers. *)
From Holocert Require Export Binomials Recursion.

Definition is_integer (a : Qc) : Prop := exists z : Z, a = z.

Lemma integer_cast (z : Z) : is_integer z.
Proof. now exists z. Qed.

Lemma integer_as (b a : Qc) : a = b -> is_integer b -> is_integer a.
Proof. now intros ->. Qed.

Lemma integer_add a b : is_integer a -> is_integer b -> is_integer (a + b).
Proof. intros [y ->] [z ->]. exists (y + z)%Z. now rewrite rational_add. Qed.

Lemma integer_mul a b : is_integer a -> is_integer b -> is_integer (a * b).
Proof. intros [y ->] [z ->]. exists (y * z)%Z. now rewrite rational_mul. Qed.

Lemma integer_opp a : is_integer a -> is_integer (- a).
Proof. intros [z ->]. exists (- z)%Z. now rewrite rational_opp. Qed.

Lemma integer_sub a b : is_integer a -> is_integer b -> is_integer (a - b).
Proof. intros. now apply integer_add, integer_opp. Qed.

Lemma integer_power a e : is_integer a -> (0 <= e)%Z -> is_integer (a ^ e).
Proof.
  intros A. revert e. apply induction_from; [exact (integer_cast 1) |]. intros. rewrite power_next by auto.
  now apply integer_mul.
Qed.

Lemma integer_sum low high f : (forall k, (low <= k <= high)%Z -> is_integer (f k)) -> is_integer (sum low high f).
Proof.
  along low high; intros; [rewrite sum_empty by auto; apply integer_cast |].
  rewrite sum_first by auto. apply integer_add; [| apply H0; intros]; apply H1; lia.
Qed.

Lemma integer_product low high f :
  (forall k, (low <= k <= high)%Z -> is_integer (f k)) -> is_integer (product low high f).
Proof.
  along low high; intros; [rewrite product_empty by auto; apply integer_cast |].
  rewrite product_first by auto. apply integer_mul; [| apply H0; intros]; apply H1; lia.
Qed.

Lemma integer_factorial z : is_integer (factorial z).
Proof. apply integer_product. auto using integer_cast. Qed.

Lemma pascal p k : (0 <= k)%Z -> binomial (p + 1) (k + 1) = binomial p (k + 1) + binomial p k.
Proof.
  intros K. rewrite binomial_absorption, binomial_next by auto. replace (p + 1 - 1) with p by ring.
  assert (N : rational (k + 1) <> 0) by (apply rational_nonzero; lia). rewrite rational_add in *. now field.
Qed.

Lemma integer_binomial a k : is_integer a -> is_integer (binomial a k).
Proof.
  intros [z ->]. destruct (Z.le_gt_cases 0 k) as [K | K]; [| rewrite binomial_negative by auto; apply integer_cast].
  revert z. pattern k. revert k K. apply induction_from; [intros; rewrite binomial_zero; apply integer_cast |].
  intros k K IH. apply induction_both_ways; [rewrite binomial_beyond by lia; apply integer_cast |].
  intros z. rewrite rational_add, pascal by auto. split; intros H; [now apply integer_add |].
  apply (integer_as (binomial z (k + 1) + binomial z k - binomial z k)); [ring | now apply integer_sub].
Qed.

Lemma not_integer a : fractional a -> ~ is_integer a.
Proof. intros A [z ->]. apply (A (- z)%Z). rewrite rational_opp. ring. Qed.
