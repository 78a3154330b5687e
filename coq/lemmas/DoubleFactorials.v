(* Double factorials in terms of factorials. *)
From Holocert Require Export DoubleFactorial Binomials.

Lemma product_moved f high low : product (low + 1) (high + 1) f = product low high (fun i => f (i + 1)%Z).
Proof.
  along low high; intros.
  - now rewrite !product_empty by lia.
  - now rewrite (product_first low), <- H0, product_first by lia.
Qed.

Lemma double_factorial_step n : (-1 <= n)%Z -> double_factorial (n + 2) = (n + 2)%Z * double_factorial n.
Proof.
  intros H. unfold double_factorial. replace ((n + 2 - 1) / 2)%Z with ((n - 1) / 2 + 1)%Z by lia.
  rewrite product_first, product_moved by lia. f_equal; [ring |]. apply product_same; auto. intros. casts. ring.
Qed.

Lemma double_factorial_nonzero n : double_factorial n <> 0.
Proof. apply product_nonzero. intros. rewrite <- rational_mul, <- rational_sub. apply rational_nonzero. lia. Qed.

Lemma double_factorial_even h : (0 <= h)%Z -> double_factorial (2 * h) = 2 ^ h * factorial h.
Proof.
  revert h. apply induction_from; [calculate |]. intros h H IH.
  replace (2 * (h + 1))%Z with (2 * h + 2)%Z by lia.
  rewrite double_factorial_step, IH, power_next, factorial_next by lia. casts. ring.
Qed.

Lemma double_factorial_odd h : (0 <= h)%Z -> double_factorial (2 * h - 1) = factorial (2 * h) / (2 ^ h * factorial h).
Proof.
  revert h. apply induction_from; [calculate |]. intros h H IH.
  replace (2 * (h + 1) - 1)%Z with (2 * h - 1 + 2)%Z by lia. replace (2 * (h + 1))%Z with (2 * h + 1 + 1)%Z by lia.
  rewrite double_factorial_step, IH, power_next, !factorial_next by lia. casts.
  field. rewrite <- rational_add.
  repeat split; auto using factorial_nonzero; try apply power_nonzero; apply rational_nonzero; lia.
Qed.
