(* A simple root of a polynomial over the integers has integer coefficients. *)
From Holocert Require Export Integers SeriesRing.

Section Root.
  Variables (y : series) (n : Z).

  (* Up to an integer, coefficient n of f is slope * y n, and those before it are integers. *)
  Definition follows (f : series) (slope : Qc) : Prop :=
    (forall i, (0 <= i < n)%Z -> is_integer (f i)) /\ is_integer (f n - slope * y n).

  Lemma follows_integers (f : series) : (forall i, (0 <= i)%Z -> is_integer (f i)) -> (1 <= n)%Z -> follows f 0.
  Proof. intros H N. split; [intuition |]. apply (integer_as (f n)); [ring | apply H; lia]. Qed.

  Lemma follows_constant (z : Z) : (1 <= n)%Z -> follows z 0.
  Proof. apply follows_integers. intros. unfold constant. destruct (_ =? _)%Z; apply integer_cast. Qed.

  Lemma follows_x : (1 <= n)%Z -> follows x 0.
  Proof. apply follows_integers. intros. unfold x. destruct (_ =? _)%Z; apply integer_cast. Qed.

  Lemma follows_itself : (forall i, (0 <= i < n)%Z -> is_integer (y i)) -> follows y 1.
  Proof. intros H. split; auto. exists 0%Z. ring. Qed.

  Lemma follows_plus f g s t : follows f s -> follows g t -> follows (f + g) (s + t).
  Proof.
    intros [F S] [G T]. unfold plus. split; [auto using integer_add |].
    eapply integer_as; [| exact (integer_add _ _ S T)]. ring.
  Qed.

  Lemma follows_opposite f s : follows f s -> follows (- f) (- s).
  Proof.
    intros [F S]. unfold opposite. split; [auto using integer_opp |]. eapply integer_as; [| exact (integer_opp _ S)].
    ring.
  Qed.

  Lemma follows_minus f g s t : follows f s -> follows g t -> follows (f - g) (s - t).
  Proof. intros F G. exact (follows_plus _ _ _ _ F (follows_opposite _ _ G)). Qed.

  Lemma follows_times f g s t : (1 <= n)%Z -> follows f s -> follows g t -> follows (f * g) (s * g 0%Z + f 0%Z * t).
  Proof.
    intros N [F S] [G T]. unfold times.
    split; [intros; apply integer_sum; intros; apply integer_mul; [apply F | apply G]; lia |].
    rewrite sum_first, sum_last, Z.sub_0_r, Z.sub_diag by lia. set (middle := sum _ _ _).
    apply (integer_as (middle + (f n - s * y n) * g 0%Z + f 0%Z * (g n - t * y n))); [ring |].
    apply integer_add; [apply integer_add |]; [apply integer_sum; intros | ..]; apply integer_mul; auto;
      (apply F || apply G); lia.
  Qed.

  Lemma by_simple_root f g slope : (1 <= n)%Z -> f == g -> follows (f - g) slope -> slope = 1 \/ slope = -1 ->
    is_integer (y n).
  Proof.
    intros N E [_ H] Unit. unfold minus in H. rewrite E in H by lia.
    destruct Unit as [-> | ->]; [apply integer_opp in H |]; refine (integer_as _ _ _ H); ring.
  Qed.
End Root.

Lemma unit_by_test a : Qc_eq_bool a 1 || Qc_eq_bool a (-1) = true -> a = 1 \/ a = -1.
Proof. intros [H | H]%orb_prop; auto using Qc_eq_bool_correct. Qed.

(* Finds the slope of a polynomial. [known] deals with the series in it. *)
Ltac polynomial_follows known :=
  lazymatch goal with
  | |- follows _ _ (constant _) _ => apply follows_constant; lia
  | |- follows _ _ x _ => apply follows_x; lia
  | |- follows _ _ (_ + _) _ => eapply follows_plus; polynomial_follows known
  | |- follows _ _ (_ - _) _ => eapply follows_minus; polynomial_follows known
  | |- follows _ _ (- _) _ => eapply follows_opposite; polynomial_follows known
  | |- follows _ _ (_ * _) _ => eapply follows_times; [lia | ..]; polynomial_follows known
  | |- follows ?y ?n (?f ^ 0) ?s => change (follows y n (constant 1) s); polynomial_follows known
  | |- follows ?y ?n (?f ^ ?e) ?s =>
    let lower := eval compute in (e - 1)%Z in change (follows y n (f * f ^ lower) s); polynomial_follows known
  | _ => known
  end.
