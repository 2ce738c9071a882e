(** Facts about the specification's numbering, tables, sums and whole numbers. *)

From Coq Require Export Lia Lqa Qround.
From Coq Require Import FMapPositive.
From Refinecheck Require Export Spec.

(** [&&] would evaluate both sides. *)
Notation "a /\? b" := (if a then b else false) (at level 80, right associativity).
Notation "a ->? b" := (if a then b else true) (at level 85, right associativity).

(** * Numbering and tables *)

Lemma in_count n : forall first x,
  In x (count first n) <-> (Zpos first <= Zpos x < Zpos first + Z.of_nat n)%Z.
Proof. induction n; intros; cbn [count In]; rewrite ?IHn; lia. Qed.

Lemma in_up_to last x : In x (up_to last) <-> (Npos x <= last)%N.
Proof. unfold up_to. rewrite in_count. lia. Qed.

Lemma up_to_distinct last : NoDup (up_to last).
Proof.
  unfold up_to. generalize 1%positive.
  induction (N.to_nat last); intros; constructor; auto. rewrite in_count. lia.
Qed.

Lemma table_of {A} (default : A) f keys k :
  table default (map (fun k => (k, f k)) keys) k = if among keys k then f k else default.
Proof.
  unfold table, among. induction keys as [|x keys IH]; cbn.
  - now rewrite PositiveMap.gempty.
  - destruct (Pos.eqb_spec k x) as [->|]; [now rewrite PositiveMap.gss|].
    now rewrite PositiveMap.gso.
Qed.

Lemma day_by_day_next {A} (first : A) next d :
  day_by_day first next (Pos.succ d) = next d (day_by_day first next d).
Proof. apply (Pos.peano_rect_succ (fun _ => A)). Qed.

Lemma among_true l x : among l x = true <-> In x l.
Proof.
  unfold among. rewrite existsb_exists. split.
  - intros (k & ? & ->%Pos.eqb_eq). assumption.
  - exists x. now rewrite Pos.eqb_refl.
Qed.

Lemma same_job_spec a b : reflect (a = b) (same_job a b).
Proof.
  destruct a as [x|x], b as [y|y]; cbn; try destruct (Pos.eqb_spec x y); constructor; congruence.
Qed.

Definition is_job (W : workday) (j : job) : bool := existsb (same_job j) (jobs W).

Lemma is_job_true W j : is_job W j = true <-> In j (jobs W).
Proof.
  unfold is_job. rewrite existsb_exists. split.
  - intros (k & ? & ?). destruct (same_job_spec j k); congruence.
  - exists j. destruct (same_job_spec j j); auto.
Qed.

(** * Numbers *)

Lemma above_zero_spec x : BoolSpec (0 < x) (x <= 0) (above_zero x).
Proof.
  unfold above_zero. destruct (Qle_bool x 0) eqn:E; constructor; [now apply Qle_bool_iff|].
  apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma above_zero_true x : above_zero x = true <-> 0 < x.
Proof. destruct (above_zero_spec x); split; (easy || lra). Qed.

(** Replaces each minimum and maximum by what is known of it, for [lra]. *)
Ltac extremes := repeat match goal with
  | |- context [Qmin ?a ?b] => pose proof (Q.min_spec a b); generalize dependent (Qmin a b); intros
  | _ : context [Qmin ?a ?b] |- _ =>
      pose proof (Q.min_spec a b); generalize dependent (Qmin a b); intros
  | |- context [Qmax ?a ?b] => pose proof (Q.max_spec a b); generalize dependent (Qmax a b); intros
  | _ : context [Qmax ?a ?b] |- _ =>
      pose proof (Q.max_spec a b); generalize dependent (Qmax a b); intros
  end.

Definition floor (x : Q) : Q := inject_Z (Qfloor x).

Lemma floor_whole x : is_whole (floor x).
Proof. now exists (Qfloor x). Qed.

Lemma floor_bounds x : floor x <= x < floor x + 1.
Proof.
  split; [apply Qfloor_le|]. pose proof (Qlt_floor x) as H. now rewrite inject_Z_plus in H.
Qed.

Lemma whole_eq a b : a == b -> is_whole a -> is_whole b.
Proof. intros E [n H]. exists n. now rewrite <- E. Qed.

Lemma whole_integer n : is_whole (inject_Z n).
Proof. now exists n. Qed.

Lemma whole_plus a b : is_whole a -> is_whole b -> is_whole (a + b).
Proof. intros [m A] [n B]. exists (m + n)%Z. now rewrite inject_Z_plus, A, B. Qed.

Lemma whole_minus a b : is_whole a -> is_whole b -> is_whole (a - b).
Proof. intros A [n B]. apply whole_plus; auto. exists (- n)%Z. now rewrite inject_Z_opp, B. Qed.

Lemma whole_times a b : is_whole a -> is_whole b -> is_whole (a * b).
Proof. intros [m A] [n B]. exists (m * n)%Z. now rewrite inject_Z_mult, A, B. Qed.

Lemma whole_apart a b : is_whole a -> is_whole b -> b <= a \/ a + 1 <= b.
Proof.
  intros [m ->] [n ->]. change 1 with (inject_Z 1). rewrite <- inject_Z_plus, <- !Zle_Qle. lia.
Qed.

Lemma whole_below_floor a x : is_whole a -> a <= x -> a <= floor x.
Proof.
  intros A ?. pose proof (floor_bounds x). destruct (whole_apart _ _ (floor_whole x) A); lra.
Qed.

Definition whole_test (x : Q) : bool := Qeq_bool x (floor x).

Lemma whole_test_true x : whole_test x = true <-> is_whole x.
Proof.
  unfold whole_test. rewrite Qeq_bool_iff. split; [now exists (Qfloor x)|].
  intros H. pose proof (floor_bounds x). pose proof (whole_below_floor x x H). lra.
Qed.

(** * Sums *)

Lemma total_cons {A} (f : A -> Q) a l : total f (a :: l) == f a + total f l.
Proof. apply Qred_correct. Qed.

Lemma total_nil {A} (f : A -> Q) : total f [] = 0.
Proof. reflexivity. Qed.

Global Opaque total Qred.

Ltac by_terms l := induction l; cbn [map filter app]; rewrite ?total_nil, ?total_cons.

Lemma total_le {A} (f g : A -> Q) l : (every a in l, f a <= g a) -> total f l <= total g l.
Proof. intros H. by_terms l; [lra|]. apply Qplus_le_compat; auto with datatypes. Qed.

Lemma total_eq {A} (f g : A -> Q) l : (every a in l, f a == g a) -> total f l == total g l.
Proof. intros H. apply Qle_antisym; apply total_le; intros a I; rewrite (H a I); lra. Qed.

Lemma total_plus {A} (f g : A -> Q) l : sum a in l, (f a + g a) == total f l + total g l.
Proof. by_terms l; lra. Qed.

Lemma total_scale {A} (f : A -> Q) c l : sum a in l, c * f a == c * total f l.
Proof. by_terms l; lra. Qed.

Lemma total_zero {A} (f : A -> Q) l : (every a in l, f a == 0) -> total f l == 0.
Proof. intros H. by_terms l; [lra|]. rewrite H, IHl; auto with datatypes. lra. Qed.

Lemma total_nonnegative {A} (f : A -> Q) l : (every a in l, 0 <= f a) -> 0 <= total f l.
Proof. intros H. rewrite <- (total_zero (fun _ => 0) l) by easy. now apply total_le. Qed.

Lemma total_whole {A} (f : A -> Q) l : (every a in l, is_whole (f a)) -> is_whole (total f l).
Proof.
  intros H. induction l; [apply (whole_integer 0)|].
  eapply whole_eq; [symmetry; apply total_cons|]. apply whole_plus; auto with datatypes.
Qed.

Lemma total_app {A} (f : A -> Q) l r : total f (l ++ r) == total f l + total f r.
Proof. by_terms l; lra. Qed.

Lemma total_map {A B} (f : B -> Q) (g : A -> B) l : total f (map g l) == sum a in l, f (g a).
Proof. by_terms l; lra. Qed.

Lemma total_filter {A} (f : A -> Q) c l :
  total f (filter c l) == sum a in l, (if c a then f a else 0).
Proof. by_terms l; [lra|]. destruct (c a); rewrite ?total_cons; lra. Qed.

(** No term exceeds a sum of terms that are not negative. *)
Lemma total_member {A} (f : A -> Q) l x : (every a in l, 0 <= f a) -> In x l -> f x <= total f l.
Proof.
  intros H (before & after & ->)%in_split. rewrite total_app, total_cons.
  enough (0 <= total f before /\ 0 <= total f after) by lra.
  split; apply total_nonnegative; auto with datatypes.
Qed.

Lemma total_minus {A} (f g : A -> Q) l : sum a in l, (f a - g a) == total f l - total g l.
Proof. by_terms l; lra. Qed.

(** Adding up group by group gives the whole sum. *)
Lemma total_groups {A K} (same : K -> K -> bool) (key : A -> K) (f : A -> Q) keys l :
  (forall a b, reflect (a = b) (same a b)) -> NoDup keys -> (every a in l, In (key a) keys) ->
  sum k in keys, (sum a in l | same (key a) k, f a) == total f l.
Proof.
  intros Same Distinct H. induction l as [|a l IH]; [now apply total_zero|].
  assert (Once : sum k in keys, (if same (key a) k then f a else 0) == f a).
  { destruct (in_split _ _ (H a (in_eq a l))) as (before & after & ->).
    apply NoDup_remove_2 in Distinct. rewrite in_app_iff in Distinct.
    rewrite total_app, total_cons, !total_zero.
    - destruct (Same (key a) (key a)); [lra|easy].
    - intros k ?. destruct (Same (key a) k); [subst; tauto|easy].
    - intros k ?. destruct (Same (key a) k); [subst; tauto|easy]. }
  rewrite total_cons, <- IH, <- Once, <- total_plus by auto with datatypes.
  apply total_eq. intros k _. now rewrite !total_filter, total_cons.
Qed.

(** * Tests that decide a statement *)

Definition decides (test : bool) (A : Prop) := test = true <-> A.

Lemma decides_and a b A B : decides a A -> decides b B -> decides (a /\? b) (A /\ B).
Proof. unfold decides. destruct a; intuition congruence. Qed.

Lemma decides_if a b A B : decides a A -> decides b B -> decides (a ->? b) (A -> B).
Proof. unfold decides. destruct a; intuition congruence. Qed.

Lemma decides_every {T} (test : T -> bool) A l :
  (forall x, decides (test x) (A x)) -> decides (forallb test l) (every x in l, A x).
Proof. unfold decides. intros H. rewrite forallb_forall. split; intros G x I; apply H, G, I. Qed.

Definition if_stated {T} (value : option T) (test : T -> bool) : bool :=
  match value with Some x => test x | None => true end.

Lemma decides_stated {T} (test : T -> bool) A value :
  (forall x, decides (test x) (A x)) ->
  decides (if_stated value test) (forall x, value = Some x -> A x).
Proof.
  unfold decides. intros H. destruct value as [x|]; cbn; [|easy].
  rewrite H. split; [now intros ? ? [= <-]|auto].
Qed.

(** Shows that a test decides a statement that has the same shape. *)
Ltac same_shape := repeat match goal with
  | |- decides ?a (?a = true) => apply iff_refl
  | |- decides (negb _) (_ = false) => apply negb_true_iff
  | |- decides (forallb _ _) _ => apply decides_every; intro
  | |- decides (if_stated _ _) _ => apply decides_stated; intro
  | |- decides (_ /\? _) (_ /\ _) => apply decides_and
  | |- decides (_ ->? _) _ => apply decides_if
  | |- decides (Qle_bool _ _) _ => apply Qle_bool_iff
  | |- decides (Qeq_bool _ _) _ => apply Qeq_bool_iff
  | |- decides (Nat.leb _ _) _ => apply Nat.leb_le
  | |- decides (above_zero _) _ => apply above_zero_true
  | |- decides (among _ _) _ => apply among_true
  | |- decides (is_job _ _) _ => apply is_job_true
  | |- decides (whole_test _) _ => apply whole_test_true
  end.
