(* A verified calculator for rational functions over an integral domain.

   An identity is given as two expressions in numbered atoms, with a list of facts about the atoms.
   The calculator reads the facts in order, and multiplies out. It searches for nothing. *)
From Coq Require Import Setoid Morphisms.
From Holocert Require Export Numbers.

Module Algebra.

(* Polynomials over Z. Node i p q is p * X_i + q, with the lower variables outermost. *)
Inductive poly := Const (c : Z) | Node (i : positive) (p q : poly).

Definition node i p q := match p with Const Z0 => q | _ => Node i p q end.

Fixpoint add p := fix add_p q :=
  match p, q with
  | Const a, Const b => Const (a + b)
  | Const _, Node j c d => Node j c (add_p d)
  | Node i a b, Const _ => Node i a (add b q)
  | Node i a b, Node j c d =>
    match (i ?= j)%positive with
    | Eq => node i (add a c) (add b d)
    | Lt => Node i a (add b q)
    | Gt => Node j c (add_p d)
    end
  end.

Fixpoint shift i p :=
  match p with
  | Node j a b => if (j <? i)%positive then Node j (shift i a) (shift i b) else Node i p (Const 0)
  | Const _ => node i p (Const 0)
  end.

Fixpoint each (f : Z -> Z) p :=
  match p with Const c => Const (f c) | Node i a b => Node i (each f a) (each f b) end.

Fixpoint mul p q :=
  match p with
  | Const Z0 => p
  | Const c => each (Z.mul c) q
  | Node i a b => add (shift i (mul a q)) (mul b q)
  end.

Definition sub p q := add p (mul (Const (-1)) q).
Definition expand c := fold_right mul (Const c).
Definition variable i := Node i (Const 1) (Const 0).

Fixpoint same p q :=
  match p, q with
  | Const a, Const b => (a =? b)%Z
  | Node i a b, Node j c d => if (i =? j)%positive then if same a c then same b d else false else false
  | _, _ => false
  end.

(* These four only make suggestions, so nothing is proved about them. *)
Fixpoint content g p :=
  match g, p with
  | Zpos xH, _ => g
  | _, Const c => Z.gcd g c
  | _, Node _ a b => content (content g a) b
  end.
Fixpoint sign p := match p with Const c => Z.sgn c | Node _ a _ => sign a end.
Fixpoint degree i p :=
  match p with
  | Const _ => O
  | Node j a b => if (j =? i)%positive then S (degree i a) else Nat.max (degree i a) (degree i b)
  end.
Fixpoint quotient i d p :=
  match d, p with
  | O, _ => p
  | _, Const _ => Const 0
  | S d', Node j a b => if (j =? i)%positive then quotient i d' a else node j (quotient i d a) (quotient i d b)
  end.

(* Lists of factors *)
Fixpoint take p l :=
  match l with
  | [] => None
  | q :: l => if same p q then Some l else option_map (cons q) (take p l)
  end.

(* What two lists share, and what is left of each. *)
Fixpoint shared a b : list poly * list poly * list poly :=
  match a with
  | [] => ([], [], b)
  | p :: a =>
    match take p b with
    | Some b => let '(c, a, b) := shared a b in (p :: c, a, b)
    | None => let '(c, a, b) := shared a b in (c, p :: a, b)
    end
  end.

Definition factor p : Z * list poly :=
  match p with
  | Const c => (c, [])
  | _ => let c := (sign p * content 0 p)%Z in
         let q := each (fun a => a / c)%Z p in
         if same (mul (Const c) q) p then (c, [q]) else (1%Z, [p])
  end.

(* top * above / (bottom * below) *)
Record fraction := Fraction { top : Z; above : list poly; bottom : Z; below : list poly }.

Definition whole c l := Fraction c l 1 [].

Definition lowest a u b v :=
  if (a =? 0)%Z then whole 0 [] else
  let '(_, (a, b)) := Z.ggcd a b in let '(_, u, v) := shared u v in Fraction a u b v.

Definition times f g :=
  lowest (top f * top g) (above f ++ above g) (bottom f * bottom g) (below f ++ below g).

Definition plus f g :=
  if (top f =? 0)%Z then g else if (top g =? 0)%Z then f else
  let '(u, uf, ug) := shared (above f) (above g) in
  let '(v, vf, vg) := shared (below f) (below g) in
  let '(c, p) := factor (add (expand (top f * bottom g) (vg ++ uf)) (expand (top g * bottom f) (vf ++ ug))) in
  lowest c (u ++ p) (bottom f * bottom g) (v ++ vf ++ vg).

Definition negative f := times (whole (-1) []) f.
Definition raised f (e : N) := N.iter e (times f) (whole 1 []).

(* Only a product of factors that are known not to be zero is inverted. *)
Definition inverse known f :=
  if negb (top f =? 0)%Z && forallb (fun p => existsb (same p) known) (above f)
  then Some (Fraction (bottom f) (below f) (top f) (above f)) else None.

(* Expressions in two lists of atoms: integers, and elements of the ring. *)
Inductive integer :=
  | Numeral (c : Z) | Letter (i : positive) | Minus (a : integer) | Power (a : integer) (e : N)
  | Total (a b : integer) | Difference (a b : integer) | Product (a b : integer).

Inductive expr :=
  | Cast (a : integer) | Atom (i : positive) | Opp (a : expr) | Pow (a : expr) (e : N)
  | Add (a b : expr) | Sub (a b : expr) | Mul (a b : expr) | Div (a b : expr).

Inductive fact :=
  | Nonzero (e : expr)
  | Replace (atom e : expr)
  | Solve (atom slope left right : expr)   (* left = right is linear in the atom, with this slope *)
  | Reduce (atom : expr) (d : N) (lead rest : expr).   (* lead * atom^d = rest *)

Definition index e := match e with Atom i => Some (xO i) | Cast (Letter i) => Some (xI i) | _ => None end.

(* A relation lead * X_i^d - ... = 0, by which the degree in X_i is lowered. *)
Record relation := Relation { subject : positive; order : nat; lead : poly; polynomial : poly }.

Record state := State { values : list (positive * fraction); known : list poly; relations : list relation }.

Fixpoint lookup (l : list (positive * fraction)) i :=
  match l with
  | [] => whole 1 [variable i]
  | (j, f) :: l => if (i =? j)%positive then f else lookup l i
  end.

Fixpoint of_integer l a :=
  match a with
  | Numeral c => whole c []
  | Letter i => lookup l (xI i)
  | Minus a => negative (of_integer l a)
  | Power a e => raised (of_integer l a) e
  | Total a b => plus (of_integer l a) (of_integer l b)
  | Difference a b => plus (of_integer l a) (negative (of_integer l b))
  | Product a b => times (of_integer l a) (of_integer l b)
  end.

Notation "'let?' a := b 'in' c" := (match b with Some a => c | None => None end) (at level 200, a name).

Section Calculator.
  (* Whether Div has a meaning. *)
  Variable is_field : bool.

  Fixpoint normal s e :=
    match e with
    | Cast a => Some (of_integer (values s) a)
    | Atom i => Some (lookup (values s) (xO i))
    | Opp a => let? f := normal s a in Some (negative f)
    | Pow a e => let? f := normal s a in Some (raised f e)
    | Add a b => let? f := normal s a in let? g := normal s b in Some (plus f g)
    | Sub a b => let? f := normal s a in let? g := normal s b in Some (plus f (negative g))
    | Mul a b => let? f := normal s a in let? g := normal s b in Some (times f g)
    | Div a b =>
      if is_field then let? f := normal s a in let? g := normal s b in let? h := inverse (known s) g in Some (times f h)
      else None
    end.

  Definition with_value s i f := State ((i, f) :: values s) (known s) (relations s).

  Definition learn s fact :=
    match fact with
    | Nonzero e => let? f := normal s e in Some (State (values s) (above f ++ known s) (relations s))
    | Replace atom e => let? i := index atom in let? f := normal s e in Some (with_value s i f)
    | Solve atom slope l r =>
      let? i := index atom in let? f := normal s slope in let? h := inverse (known s) f in
      let? d := normal s (Sub r l) in
      Some (with_value s i (plus (lookup (values s) i) (times d h)))
    | Reduce atom d lead rest =>
      let? i := index atom in let? f := normal s lead in let? h := inverse (known s) f in
      let? g := normal s rest in let? p := normal s (Pow atom d) in
      let q := times g h in
      let below_q := expand (bottom q) (below q) in
      let zero := sub (mul below_q (expand (top p) (above p))) (mul (expand (bottom p) (below p)) (expand (top q)
        (above q))) in
      Some (State (values s) (known s) (Relation i (N.to_nat d) below_q zero :: relations s))
    end.

  Definition lower r p :=
    if (degree (subject r) p <? order r)%nat then p
    else sub (mul (lead r) p) (mul (quotient (subject r) (order r) p) (polynomial r)).

  Definition remainder p r := Nat.iter (degree (subject r) p) (lower r) p.

  Fixpoint check s facts left right :=
    match facts with
    | fact :: facts => match learn s fact with Some s => check s facts left right | None => false end
    | [] =>
      match normal s (Sub left right) with
      | Some f => same (fold_left remainder (relations s) (expand (top f) (above f))) (Const 0)
      | None => false
      end
    end.
End Calculator.

(* The item at a position that is counted from 1. *)
Fixpoint skip {A} (i : positive) (l : list A) :=
  match i with xH => tl l | xO j => skip j (skip j l) | xI j => tl (skip j (skip j l)) end.
Definition pick {A} (default : A) l i := hd default (skip i (default :: l)).

Section Soundness.
  Context {R : Type} (equal : R -> R -> Prop) (cast : Z -> R) (radd rmul rsub rdiv : R -> R -> R).
  Context (ropp : R -> R) (rpow : R -> Z -> R) (is_field : bool).

  Declare Scope ring_scope.
  Infix "==" := equal (at level 70) : type_scope.
  Infix "+" := radd : ring_scope.
  Infix "*" := rmul : ring_scope.
  Infix "-" := rsub : ring_scope.
  Notation "- a" := (ropp a) : ring_scope.
  Notation "0" := (cast 0%Z) : ring_scope.
  Notation "1" := (cast 1%Z) : ring_scope.
  Open Scope ring_scope.

  (* An integral domain that holds the integers. *)
  Record domain := {
    equivalence : Equivalence equal;
    operations : ring_eq_ext radd rmul ropp equal;
    laws : ring_theory 0 1 radd rmul rsub ropp equal;
    cast_add : forall a b, cast (a + b) == cast a + cast b;
    cast_mul : forall a b, cast (a * b) == cast a * cast b;
    cast_nonzero : forall a, a <> 0%Z -> ~ cast a == 0;
    integral : forall a b, a * b == 0 -> ~ a == 0 -> b == 0;
    rpow_zero : forall a, rpow a 0 == 1;
    rpow_next : forall a e, (0 <= e)%Z -> rpow a (e + 1) == a * rpow a e;
    division : is_field = true -> forall a b, ~ b == 0 -> rdiv a b * b == a }.

  Variables (letters : list Z) (atoms : list R).

  Fixpoint integer_meaning a :=
    match a with
    | Numeral c => c
    | Letter i => pick 0%Z letters i
    | Minus a => - integer_meaning a
    | Power a e => integer_meaning a ^ Z.of_N e
    | Total a b => integer_meaning a + integer_meaning b
    | Difference a b => integer_meaning a - integer_meaning b
    | Product a b => integer_meaning a * integer_meaning b
    end%Z.

  Fixpoint meaning e :=
    match e with
    | Cast a => cast (integer_meaning a)
    | Atom i => pick 0 atoms i
    | Opp a => - meaning a
    | Pow a e => rpow (meaning a) (Z.of_N e)
    | Add a b => meaning a + meaning b
    | Sub a b => meaning a - meaning b
    | Mul a b => meaning a * meaning b
    | Div a b => rdiv (meaning a) (meaning b)
    end.

  Definition holds fact :=
    match fact with
    | Nonzero e => ~ meaning e == 0
    | Replace l r | Solve _ _ l r => meaning l == meaning r
    | Reduce atom d lead rest => meaning (Mul lead (Pow atom d)) == meaning rest
    end.

  Fixpoint assuming facts (conclusion : Prop) : Prop :=
    match facts with [] => conclusion | fact :: facts => holds fact -> assuming facts conclusion end.

  Hypothesis D : domain.
  Local Instance equal_equivalence : Equivalence equal := equivalence D.
  Local Instance add_proper : Proper (equal ==> equal ==> equal) radd := Radd_ext (operations D).
  Local Instance mul_proper : Proper (equal ==> equal ==> equal) rmul := Rmul_ext (operations D).
  Local Instance opp_proper : Proper (equal ==> equal) ropp := Ropp_ext (operations D).
  Add Ring domain_ring : (laws D) (setoid (equivalence D) (operations D)).

  Let cast_add := cast_add D.
  Let cast_mul := cast_mul D.

  Lemma cast_opp a : cast (- a) == - cast a.
  Proof. transitivity (cast (- a) + cast a + - cast a); [ring |]. rewrite <- cast_add, Z.add_opp_diag_l. ring. Qed.

  Lemma minus_one : cast (-1) == - (1).
  Proof. exact (cast_opp 1). Qed.

  Lemma cancel a b c : ~ a == 0 -> a * b == a * c -> b == c.
  Proof.
    intros A H. transitivity (b + - c + c); [ring |].
    rewrite (integral D a (b + - c)); auto; [ring | ring [H]].
  Qed.

  Lemma nonzero_product a b : ~ a * b == 0 <-> ~ a == 0 /\ ~ b == 0.
  Proof.
    split; [split; intros E; apply H; rewrite E; ring |]. intros [A B] H. now apply (integral D) in H.
  Qed.

  Definition unknown i := match i with xO i => pick 0 atoms i | xI i => cast (pick 0%Z letters i) | xH => 0 end.
  Fixpoint value p := match p with Const c => cast c | Node i a b => value a * unknown i + value b end.
  Fixpoint product l := match l with [] => 1 | p :: l => value p * product l end.

  Lemma node_value i p q : value (node i p q) == value p * unknown i + value q.
  Proof. destruct p as [[] |]; simpl; ring. Qed.

  Lemma add_value p : forall q, value (add p q) == value p + value q.
  Proof.
    induction p as [a | i a A b B]; induction q as [c | j c _ d Q]; simpl in *.
    - apply cast_add.
    - rewrite Q. ring.
    - rewrite B. simpl. ring.
    - destruct (Pos.compare_spec i j); subst; simpl; [rewrite node_value, A, B | rewrite B | rewrite Q]; simpl; ring.
  Qed.

  Lemma shift_value i p : value (shift i p) == value p * unknown i.
  Proof.
    induction p as [[] | j a A b B]; simpl; try ring. destruct (j <? i)%positive; simpl; rewrite ?A, ?B; ring.
  Qed.

  Lemma scale_value c p : value (each (Z.mul c) p) == cast c * value p.
  Proof. induction p as [a | j a A b B]; simpl; [apply cast_mul | rewrite A, B; ring]. Qed.

  Lemma mul_value p q : value (mul p q) == value p * value q.
  Proof.
    induction p as [[] | j a A b B]; try apply scale_value; simpl; [ring |].
    rewrite add_value, shift_value, A, B. ring.
  Qed.

  Lemma sub_value p q : value (sub p q) == value p + - value q.
  Proof. unfold sub. rewrite add_value, mul_value. simpl. rewrite minus_one. ring. Qed.

  Lemma expand_value c l : value (expand c l) == cast c * product l.
  Proof. induction l as [| p l L]; simpl; [| rewrite mul_value, L]; ring. Qed.

  Lemma product_app a b : product (a ++ b) == product a * product b.
  Proof. induction a as [| p a A]; simpl; [| rewrite A]; ring. Qed.

  Lemma same_equal p : forall q, same p q = true -> p = q.
  Proof.
    induction p as [a | i a A b B]; intros [c | j c d]; simpl; try discriminate.
    - now intros ->%Z.eqb_eq.
    - destruct (Pos.eqb_spec i j), (same a c) eqn:E; try discriminate. intros. f_equal; auto.
  Qed.

  Lemma take_product p l : forall rest, take p l = Some rest -> product l == value p * product rest.
  Proof.
    induction l as [| q l L]; simpl; [discriminate |]. intros rest. destruct (same p q) eqn:E.
    - apply same_equal in E. intros [= ->]. now subst.
    - destruct (take p l); [| discriminate]. intros [= <-]. simpl. rewrite (L _ eq_refl). ring.
  Qed.

  Lemma shared_product a : forall b, let '(c, a', b') := shared a b in
    product a == product c * product a' /\ product b == product c * product b'.
  Proof.
    induction a as [| p a A]; intros b; simpl; [split; ring |].
    destruct (take p b) as [rest |] eqn:E; [apply take_product in E; specialize (A rest) | specialize (A b)];
      destruct (shared a _) as [[c a'] b'], A as [A B]; simpl; rewrite ?E, A, B; split; ring.
  Qed.

  Lemma factor_product p : let '(c, l) := factor p in value p == cast c * product l.
  Proof.
    destruct p as [c | i a b]; [simpl; ring |]. unfold factor. generalize (Node i a b). intros p. cbv zeta.
    destruct (same _ p) eqn:E; [| simpl; ring].
    apply same_equal in E. rewrite <- E at 1. rewrite mul_value. simpl. ring.
  Qed.

  Definition numerator f := cast (top f) * product (above f).
  Definition denominator f := cast (bottom f) * product (below f).
  Definition stands f v := ~ denominator f == 0 /\ v * denominator f == numerator f.

  Lemma stands_equal f v w : stands f v -> v == w -> stands f w.
  Proof. intros [N H] E. split; auto. now rewrite <- E. Qed.

  Lemma whole_stands c l v : v == cast c * product l -> stands (whole c l) v.
  Proof.
    intros H. unfold stands, numerator, denominator. simpl. split; [| rewrite H; ring].
    apply nonzero_product. split; now apply (cast_nonzero D).
  Qed.

  Lemma stands_zero f v : stands f v -> numerator f == 0 -> v == 0.
  Proof. intros [N H] E. apply (integral D (denominator f)); auto. rewrite <- E, <- H. ring. Qed.

  Lemma top_zero f v : stands f v -> top f = 0%Z -> v == 0.
  Proof. intros H E. apply (stands_zero f); auto. unfold numerator. rewrite E. ring. Qed.

  Lemma lowest_stands a u b v w : stands (Fraction a u b v) w -> stands (lowest a u b v) w.
  Proof.
    intros H. unfold lowest. destruct (Z.eqb_spec a 0).
    { apply whole_stands. rewrite (top_zero _ _ H) by auto. ring. }
    pose proof (Z.ggcd_correct_divisors a b) as G. destruct (Z.ggcd a b) as [g [a' b']], G as [-> ->].
    pose proof (shared_product u v) as S. destruct (shared u v) as [[c u'] v'], S as [U V].
    revert H. unfold stands, numerator, denominator. simpl. rewrite U, V, !cast_mul. intros [N H].
    rewrite !nonzero_product in *. split; [tauto |].
    apply (cancel (cast g * product c)); [apply nonzero_product; tauto |].
    etransitivity; [| etransitivity; [exact H |]]; ring.
  Qed.

  Lemma times_stands f g v w : stands f v -> stands g w -> stands (times f g) (v * w).
  Proof.
    intros [F V] [G W]. apply lowest_stands. unfold stands, numerator, denominator in *. simpl.
    rewrite !cast_mul, !product_app. split; [rewrite !nonzero_product in *; tauto |].
    etransitivity; [| etransitivity; [exact (mul_proper _ _ V _ _ W) |]]; ring.
  Qed.

  Lemma plus_stands f g v w : stands f v -> stands g w -> stands (plus f g) (v + w).
  Proof.
    intros V W. unfold plus.
    destruct (Z.eqb_spec (top f) 0). { apply (stands_equal _ _ _ W). rewrite (top_zero f v) by auto. ring. }
    destruct (Z.eqb_spec (top g) 0). { apply (stands_equal _ _ _ V). rewrite (top_zero g w) by auto. ring. }
    pose proof (shared_product (above f) (above g)) as S. destruct (shared _ _) as [[u uf] ug], S as [Uf Ug].
    pose proof (shared_product (below f) (below g)) as S. destruct (shared _ _) as [[d df] dg], S as [Df Dg].
    set (total := add _ _). pose proof (factor_product total) as T. destruct (factor total) as [c p].
    unfold total in T. rewrite add_value, !expand_value, !product_app, !cast_mul in T.
    apply lowest_stands. destruct V as [F V], W as [G W]. unfold stands, numerator, denominator in *. simpl.
    rewrite !cast_mul, !product_app. rewrite Df in F, V. rewrite Dg in G, W.
    split; [rewrite !nonzero_product in *; tauto |].
    transitivity (product u * (cast c * product p)); [rewrite <- T | ring].
    transitivity (cast (top f) * product (above f) * cast (bottom g) * product dg
      + cast (top g) * product (above g) * cast (bottom f) * product df); [rewrite <- V, <- W | rewrite Uf, Ug]; ring.
  Qed.

  Lemma negative_stands f v : stands f v -> stands (negative f) (- v).
  Proof.
    intros H. apply (stands_equal _ (- (1) * v)); [| ring].
    apply times_stands; auto. apply whole_stands. simpl. rewrite minus_one. ring.
  Qed.

  Lemma raised_stands f v e : stands f v -> stands (raised f e) (rpow v (Z.of_N e)).
  Proof.
    intros H. unfold raised. induction e using N.peano_ind.
    - apply whole_stands. simpl. rewrite (rpow_zero D). ring.
    - rewrite N.iter_succ, N2Z.inj_succ. eapply stands_equal; [eapply times_stands; eauto |].
      symmetry. apply (rpow_next D). lia.
  Qed.

  Lemma cast_power a e : rpow (cast a) (Z.of_N e) == cast (a ^ Z.of_N e).
  Proof.
    induction e as [| e E] using N.peano_ind; [apply (rpow_zero D) |].
    rewrite N2Z.inj_succ, Z.pow_succ_r, cast_mul, <- E by lia. apply (rpow_next D). lia.
  Qed.

  Definition nonzero p := ~ value p == 0.

  Lemma nonzero_factors l : ~ product l == 0 <-> Forall nonzero l.
  Proof.
    induction l as [| p l L]; simpl; [split; auto; intros _; now apply (cast_nonzero D) |].
    now rewrite nonzero_product, L, Forall_cons_iff.
  Qed.

  (* Dividing needs no field: whatever u has u * w = v, the quotient stands for it. *)
  Lemma inverse_stands known g h w : Forall nonzero known -> stands g w -> inverse known g = Some h ->
    ~ w == 0 /\ forall f u v, stands f v -> u * w == v -> stands (times f h) u.
  Proof.
    intros K [G W]. unfold inverse. destruct (Z.eqb_spec (top g) 0), (forallb _ _) eqn:E; try discriminate.
    intros [= <-]. assert (N : ~ numerator g == 0).
    { apply nonzero_product. split; [now apply (cast_nonzero D) |]. apply nonzero_factors, Forall_forall.
      rewrite forallb_forall in E. rewrite Forall_forall in K.
      intros p [q [I ->%same_equal]]%E%existsb_exists. auto. }
    split; [rewrite <- W, nonzero_product in N; tauto |].
    intros f u v [F V] U. apply lowest_stands. unfold stands, numerator, denominator in *. simpl.
    rewrite !cast_mul, !product_app. split; [rewrite !nonzero_product in *; tauto |].
    transitivity (u * (cast (top g) * product (above g)) * (cast (bottom f) * product (below f))); [ring |].
    transitivity (cast (top f) * product (above f) * (cast (bottom g) * product (below g))); [| ring].
    rewrite <- W, <- V, <- U. ring.
  Qed.

  Definition valid r := nonzero (lead r) /\ value (polynomial r) == 0.

  Record sound s := {
    values_sound : forall i, stands (lookup (values s) i) (unknown i);
    known_sound : Forall nonzero (known s);
    relations_sound : Forall valid (relations s) }.

  Lemma of_integer_stands s a : sound s -> stands (of_integer (values s) a) (cast (integer_meaning a)).
  Proof.
    intros S. induction a; simpl; [apply whole_stands; simpl; ring | apply (values_sound s S (xI i)) | ..];
      (eapply stands_equal; [eauto using negative_stands, raised_stands, plus_stands, times_stands |]).
    all: unfold Z.sub; now rewrite ?cast_add, ?cast_mul, ?cast_opp, ?cast_power.
  Qed.

  (* Names the results of the steps of a calculation that succeeded. *)
  Ltac succeeded :=
    repeat match goal with
    | H : match ?step with Some _ => _ | None => None end = Some _ |- _ => destruct step eqn:?; [| discriminate H]
    | H : Some _ = Some _ |- _ => injection H as <-
    end.

  Lemma normal_stands s : sound s -> forall e f, normal is_field s e = Some f -> stands f (meaning e).
  Proof.
    intros S. induction e; cbn [normal meaning]; intros f H; succeeded;
      auto using of_integer_stands, negative_stands, raised_stands, plus_stands, times_stands.
    - apply (values_sound s S (xO i)).
    - eapply stands_equal; [eauto using plus_stands, negative_stands | ring].
    - pose proof (division D) as divides. destruct is_field; [succeeded | discriminate].
      edestruct inverse_stands as [N Q]; [apply S | apply IHe2; reflexivity | eassumption | eauto].
  Qed.

  Lemma index_meaning e i : index e = Some i -> meaning e = unknown i.
  Proof. destruct e as [[] | | | | | | |]; try discriminate; now intros [= <-]. Qed.

  Lemma with_value_sound s i f : sound s -> stands f (unknown i) -> sound (with_value s i f).
  Proof. intros S H. split; try apply S. intros j. simpl. destruct (Pos.eqb_spec j i); [now subst | apply S]. Qed.

  Lemma learn_sound s fact s' : sound s -> holds fact -> learn is_field s fact = Some s' -> sound s'.
  Proof.
    intros S H L. destruct fact; unfold learn in L; succeeded; cbn [holds] in H;
      repeat match goal with E : normal _ _ _ = _ |- _ => apply (normal_stands s S) in E end.
    - split; try apply S. apply Forall_app. split; [| apply S]. apply nonzero_factors.
      intros E. apply H, (stands_zero f); auto. unfold numerator. rewrite E. ring.
    - apply with_value_sound; auto. erewrite <- index_meaning by eassumption. now apply (stands_equal _ (meaning e)).
    - edestruct (inverse_stands (known s) f) as [_ Q]; try eassumption; [apply S |].
      apply with_value_sound; auto. apply (stands_equal _ (unknown p + 0)); [| ring].
      apply plus_stands; [apply S |]. eapply Q; [eassumption |]. simpl. ring [H].
    - edestruct (inverse_stands (known s) f) as [_ Q]; try eassumption; [apply S |].
      destruct (Q f1 (meaning (Pow atom d)) (meaning rest)) as [N E]; [assumption | rewrite <- H; simpl; ring |].
      split; try apply S. constructor; [| apply S]. unfold valid, nonzero. cbn [lead polynomial].
      rewrite sub_value, !mul_value, !expand_value. split; [exact N |].
      match goal with P : stands f2 _ |- _ => destruct P as [_ P]; unfold numerator in *; rewrite <- P, <- E end.
      unfold denominator. ring.
  Qed.

  Lemma remainder_zero r p : valid r -> value (remainder p r) == 0 -> value p == 0.
  Proof.
    intros [N E]. unfold remainder. induction (degree _ p) as [| count IH]; simpl; auto.
    unfold lower at 1. destruct (_ <? _)%nat; auto. rewrite sub_value, !mul_value, E. intros H.
    apply IH, (integral D (value (lead r))); auto. rewrite <- H. ring.
  Qed.

  Lemma check_sound left right facts : forall s,
    sound s -> check is_field s facts left right = true -> assuming facts (meaning left == meaning right).
  Proof.
    induction facts as [| fact facts IH]; intros s S; cbn [check assuming].
    - destruct (normal _ _ _) as [f |] eqn:E; [| discriminate]. apply (normal_stands s S) in E.
      intros H%same_equal. assert (Z : value (expand (top f) (above f)) == 0).
      { revert H. generalize (expand (top f) (above f)).
        induction (relations_sound s S); simpl; intros p P; [now subst | eauto using remainder_zero]. }
      rewrite expand_value in Z. apply (stands_zero _ _ E) in Z. simpl in Z.
      transitivity (meaning left - meaning right + meaning right); [| rewrite Z]; ring.
    - destruct (learn _ s fact) eqn:E; [| discriminate]. intros C H. eauto using learn_sound.
  Qed.

  Theorem identity facts left right :
    check is_field (State [] [] []) facts left right = true -> assuming facts (meaning left == meaning right).
  Proof. apply check_sound. split; simpl; auto. intros i. apply whole_stands. simpl. ring. Qed.
End Soundness.

End Algebra.

(* How expressions are written: $i is the integer at position i, and #i the atom. *)
Declare Scope integer_scope.
Delimit Scope integer_scope with integer.
Bind Scope integer_scope with Algebra.integer.
Notation "$ i" := (Algebra.Letter i%positive) (at level 0, i at level 0) : integer_scope.
Notation "! c" := (Algebra.Numeral c%Z) (at level 0, c at level 0) : integer_scope.
Notation "- a" := (Algebra.Minus a%integer) : integer_scope.
Notation "a ^ e" := (Algebra.Power a%integer e%N) : integer_scope.
Notation "a + b" := (Algebra.Total a%integer b%integer) : integer_scope.
Notation "a - b" := (Algebra.Difference a%integer b%integer) : integer_scope.
Notation "a * b" := (Algebra.Product a%integer b%integer) : integer_scope.

Declare Scope expr_scope.
Delimit Scope expr_scope with expr.
Notation "# i" := (Algebra.Atom i%positive) (at level 0, i at level 0) : expr_scope.
Notation "$ i" := (Algebra.Cast (Algebra.Letter i%positive)) (at level 0, i at level 0) : expr_scope.
Notation "! c" := (Algebra.Cast (Algebra.Numeral c%Z)) (at level 0, c at level 0) : expr_scope.
Notation "[ a ]" := (Algebra.Cast a%integer) : expr_scope.
Notation "- a" := (Algebra.Opp a%expr) : expr_scope.
Notation "a ^ e" := (Algebra.Pow a%expr e%N) : expr_scope.
Notation "a + b" := (Algebra.Add a%expr b%expr) : expr_scope.
Notation "a - b" := (Algebra.Sub a%expr b%expr) : expr_scope.
Notation "a * b" := (Algebra.Mul a%expr b%expr) : expr_scope.
Notation "a / b" := (Algebra.Div a%expr b%expr) : expr_scope.

Notation Nonzero e := (Algebra.Nonzero e%expr).
Notation Replace atom e := (Algebra.Replace atom%expr e%expr).
Notation Solve atom slope l r := (Algebra.Solve atom%expr slope%expr l%expr r%expr).
Notation Reduce atom d lead rest := (Algebra.Reduce atom%expr d%N lead%expr rest%expr).

(* Runs the calculator, and leaves one goal for each fact. *)
Ltac algebra_in domain letters atoms facts left right :=
  let theorem := constr:(Algebra.identity _ _ _ _ _ _ _ _ _ letters atoms domain facts left right) in
  lazymatch type of theorem with ?checked -> ?implication =>
    let implication := eval cbv
      [Algebra.assuming Algebra.holds Algebra.meaning Algebra.integer_meaning Algebra.pick Algebra.skip hd tl Z.of_N]
      in implication in
    apply (@id implication (theorem (eq_refl true <: checked)))
  end.

Lemma numbers_domain : Algebra.domain eq rational Qcplus Qcmult Qcminus Qcdiv Qcopp power true.
Proof.
  split; auto using rational_add, rational_mul, rational_nonzero, power_next; eauto using mul_zero.
  - apply eq_equivalence.
  - apply Eq_ext.
  - apply numbers_field.
  - intros. now field.
Qed.

Tactic Notation "algebra" uconstr(letters) uconstr(atoms) uconstr(facts) uconstr(left) uconstr(right) :=
  algebra_in numbers_domain letters atoms facts left right.
