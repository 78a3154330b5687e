(* A product splits over the factors of its body, and one of a linear body is a binomial. *)
From Holocert Require Export Binomials.

Lemma product_of_products low high f g :
  product low high (fun k => f k * g k) = product low high f * product low high g.
Proof. unfold product. induction (range low high) as [| k l IH]; cbn [map fold_right]; rewrite ?IH; ring. Qed.

Lemma product_of_quotients low high f g :
  product low high (fun k => f k / g k) = product low high f / product low high g.
Proof.
  unfold product, Qcdiv. induction (range low high) as [| k l IH]; cbn [map fold_right]; [calculate |].
  rewrite IH, Qcinv_mult_distr. ring.
Qed.

Lemma product_of_constant low high c : (low <= high + 1)%Z -> product low high (fun _ => c) = c ^ (high + 1 - low).
Proof.
  along low high; intros.
  - rewrite product_empty by auto. now replace (high + 1 - low)%Z with 0%Z by lia.
  - rewrite product_first, H0, <- power_next by lia. f_equal. lia.
Qed.

Lemma product_of_linear low high a : (low <= high + 1)%Z ->
  product low high (fun k => a + k) = factorial (high + 1 - low) * binomial (a + high) (high + 1 - low).
Proof.
  along low high; intros.
  - rewrite product_empty by auto. replace (high + 1 - low)%Z with 0%Z by lia. rewrite binomial_zero. calculate.
  - rewrite product_first, H0 by lia. replace (high + 1 - low)%Z with (high + 1 - (low + 1) + 1)%Z by lia.
    rewrite factorial_next, binomial_next, (rational_sub (high + 1)), !(rational_add _ 1) by lia.
    field. rewrite <- rational_add. apply rational_nonzero. lia.
Qed.
