(* A sum is the total of its parts in the residue classes of its variable. *)
From Holocert Require Export Sums.

Section Residues.
  Variables (m high : Z) (f : Z -> Qc).
  Hypothesis positive_period : (0 < m)%Z.

  Definition class_sum (low c : Z) : Qc := sum ((low + m - 1 - c) / m) ((high - c) / m) (fun k => f (m * k + c)%Z).

  Lemma at_most_floor k p : (k <= p / m <-> m * k <= p)%Z.
  Proof. nia. Qed.

  Lemma class_sum_first low c : (low <= high)%Z -> (0 <= c < m)%Z ->
    class_sum low c = 1 * (if (c =? low mod m)%Z then f low else 0) + 1 * class_sum (low + 1) c.
  Proof.
    intros L C. unfold class_sum. pose proof (Z.div_mod low m) as Parts. pose proof (Z.mod_pos_bound low m) as Rest.
    set (q := (low / m)%Z) in *. set (r := (low mod m)%Z) in *. clearbody q r.
    assert (Start : forall p k, (m * k <= p < m * k + m -> p / m = k)%Z).
    { intros p k P. symmetry. apply (Z.div_unique p m k (p - m * k)); lia. }
    destruct (Z.eqb_spec c r).
    - rewrite (Start (low + m - 1 - c) q)%Z, (Start (low + 1 + m - 1 - c) (q + 1))%Z by lia.
      rewrite sum_first by (apply at_most_floor; lia). replace (m * q + c)%Z with low by lia. ring.
    - set (k := if (c <? r)%Z then (q + 1)%Z else q).
      rewrite (Start (low + m - 1 - c) k)%Z, (Start (low + 1 + m - 1 - c) k)%Z; [ring | ..];
        unfold k; destruct (Z.ltb_spec c r); lia.
  Qed.

  Theorem residues low : sum low high f = sum 0 (m - 1) (class_sum low).
  Proof.
    along low high; intros.
    - rewrite sum_empty by auto. symmetry. apply sum_zero. intros c C. apply sum_empty.
      enough ((high - c) / m + 1 <= (low + m - 1 - c) / m)%Z by lia.
      apply at_most_floor. pose proof (Z.mul_div_le (high - c) m). lia.
    - pose proof (Z.mod_pos_bound low m positive_period).
      erewrite (sum_same 0 (m - 1) _ _ (class_sum low)); [| reflexivity | reflexivity | intros; apply class_sum_first;
        lia].
      rewrite sum_linear, <- H0, sum_first, (sum_single (low mod m) 0), Z.eqb_refl; [ring | lia | | lia].
      intros c _ C. now destruct (Z.eqb_spec c (low mod m)).
  Qed.
End Residues.
