(* The equations of the named series. *)
From Holocert Require Export Inverse Exponential Hypergeometric Binomials SeriesCalculus.

Ltac by_factorial :=
  rewrite factorial_next by lia; field; split; [apply factorial_nonzero | apply rational_nonzero; lia].

Lemma exp_derivative : derivative exp_series == exp_series.
Proof. intros n N. unfold derivative, exp_series. by_factorial. Qed.

Lemma odd_next n : Z.odd (n + 1) = negb (Z.odd n) /\ ((n + 1) / 2 = if Z.odd n then n / 2 + 1 else n / 2)%Z.
Proof. split; [rewrite Z.odd_add; now destruct (Z.odd n) |]. pose proof (Zmod_odd n). destruct (Z.odd n); lia. Qed.

Lemma sin_derivative : derivative sin_series == cos_series.
Proof.
  intros n N. unfold derivative, sin_series, cos_series. destruct (odd_next n) as [-> ->].
  destruct (Z.odd n); cbn [negb]; [ring | by_factorial].
Qed.

Lemma cos_derivative : derivative cos_series == - sin_series.
Proof.
  intros n N. unfold derivative, opposite, sin_series, cos_series. destruct (odd_next n) as [-> ->].
  destruct (Z.odd n); cbn [negb]; [rewrite power_step by discriminate; by_factorial | ring].
Qed.

Lemma x_times_derivative f n : (0 <= n)%Z -> ((1 + x) * derivative f)%series n = (n + 1)%Z * f (n + 1)%Z + n * f n.
Proof.
  intros N. assert (H : (1 + x) * derivative f == derivative f + x * derivative f) by ring.
  rewrite H by auto. unfold plus. rewrite times_x by auto. unfold derivative. rewrite Z.sub_add.
  destruct (Z.eqb_spec n 0) as [-> |]; ring.
Qed.

Lemma root_derivative (q : Z) : (0 < q)%Z -> q * ((1 + x) * derivative (root_series q)) == root_series q.
Proof.
  intros Q n N. rewrite times_constant, x_times_derivative by auto. unfold root_series. rewrite binomial_next by auto.
  field. split; apply rational_nonzero; lia.
Qed.

Lemma root_power (q : Z) : (0 < q)%Z -> root_series q ^ q == 1 + x.
Proof.
  intros Q. set (B := root_series q). set (g := (B ^ q)%series).
  assert (Start : g 0%Z = 1).
  { unfold g, raised. induction (Z.to_nat q) as [| count IH]; [reflexivity |]. simpl. rewrite times_at_zero, IH.
    calculate. }
  assert (Equation : (1 + x) * derivative g == g).
  { unfold g. replace q with (q - 1 + 1)%Z by lia.
    rewrite derivative_raised, raised_next, Z.sub_add by (reflexivity || lia).
    transitivity (q * ((1 + x) * derivative B) * B ^ (q - 1))%series; [ring |].
    apply times_proper; [now apply root_derivative | reflexivity]. }
  clearbody g. refine (induction_from _ _ _ _); [rewrite Start; calculate |]. intros n N IH.
  specialize (Equation n N). rewrite x_times_derivative in Equation by auto.
  apply (mul_cancel (n + 1)%Z); [apply rational_nonzero; lia |].
  transitivity ((1 - n) * g n); [transitivity (g n - n * g n); [rewrite <- Equation at 1 |]; ring |].
  rewrite IH. unfold plus, constant, x.
  destruct (Z.eqb_spec n 0), (Z.eqb_spec n 1), (Z.eqb_spec (n + 1) 0), (Z.eqb_spec (n + 1) 1); try lia; subst; simpl;
    ring.
Qed.

Lemma hypergeom_step upper lower n : (0 <= n)%Z ->
  let shifted := fold_right (fun a rest => (a + n) * rest) 1 in
  hypergeom_series upper lower (n + 1)%Z = hypergeom_series upper lower n * (shifted upper / (shifted lower * (n + 1))).
Proof. intros N. unfold hypergeom_series. now rewrite Z.add_simpl_r, product_last. Qed.
