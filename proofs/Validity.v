(** The test of each rule of validity, and that it is the definition. *)

From Coq Require Import FMapPositive.
From Refinecheck Require Export Facts.

(** [day_by_day], with every day up to the last worked out once. *)
Section Remembered.
Context {A} (first : A) (next : day -> A -> A).

Let history : day -> A * PositiveMap.t A :=
  day_by_day (first, PositiveMap.empty A)
             (fun d past => (next d (fst past), PositiveMap.add d (fst past) (snd past))).

Definition remembered (last : N) : day -> A :=
  let seen := snd (history (N.succ_pos last)) in
  fun d => match PositiveMap.find d seen with Some a => a | None => day_by_day first next d end.

Lemma remembered_same last d : remembered last d = day_by_day first next d.
Proof.
  assert (H : forall n, fst (history n) = day_by_day first next n /\
    forall a, PositiveMap.find d (snd (history n)) = Some a -> a = day_by_day first next d).
  { unfold history. induction n as [|n [Now Past]] using Pos.peano_ind.
    - split; [easy|]. cbn. now rewrite PositiveMap.gempty.
    - rewrite !day_by_day_next. cbn [fst snd]. rewrite Now. split; [easy|].
      destruct (Pos.eq_dec d n) as [->|]; [rewrite PositiveMap.gss; congruence|].
      now rewrite PositiveMap.gso. }
  unfold remembered. destruct (PositiveMap.find _ _) eqn:E; [|easy]. eapply H, E.
Qed.
End Remembered.

Notation "'all' x 'in' l , b" := (forallb (fun x => b) l) (at level 200, x name, l at level 60).
Infix "<=?" := Qle_bool (at level 70) : Q_scope.
Infix "==?" := Qeq_bool (at level 70) : Q_scope.

Section Rules.
Variables (P : plan) (y : machine -> product -> day -> Q) (p : product -> day -> Q).

Definition names_test : bool :=
  (all o in orders P, among (products P) (product_of P o)) /\?
  (all f in products P, if_stated (accessory P f) (fun part => among (products P) part)).

Lemma names_test_right : names_test = true <-> names_declared P.
Proof.
  change (decides names_test (names_declared P)). unfold names_test, names_declared. same_shape.
Qed.

Definition quick_stock f : day -> Q :=
  let after d opening := Qred (opening + p f d - accessory_per_unit P f * ordered P f d) in
  remembered (after 1%positive (initial_accessories P f)) (fun d => after (Pos.succ d)) (horizon P).

Definition rule_test (r : rule) : bool :=
  let days := days P in let machines := machines P in
  let products := products P in let orders := orders P in
  match r with
  | Nonnegative =>
      (all o in orders, 0 <=? outsourced P o /\? 0 <=? unmet P o /\? 0 <=? from_stock P o /\?
         all d in days, 0 <=? fulfillment P o d) /\?
      (all f in products, all d in days,
         0 <=? p f d /\? 0 <=? or_else (inventory P f d) 0 /\? all m in machines, 0 <=? y m f d)
  | OneMold => all m in machines, all d in days, Nat.leb (length (installed P m d)) 1
  | MoldFit => all m in machines, all d in days,
      all k in installed P m d, among (machine_molds P m) k
  | MoldCopies => all k in molds P, if_stated (copies P k) (fun n => all d in days,
      (sum m in machines | among (installed P m d) k, 1) <=? inject_Z n)
  | Compatibility => all m in machines, all f in products, all d in days,
      above_zero (y m f d) ->? can_make P m f d
  | Capacity => all m in machines, all d in days,
      (sum f in products, y m f d * unit_time P m f d) <=? effective_capacity P m d
  | ProductionCover => all f in products, all d in days,
      ordered P f d <=? sum m in machines, y m f d
  | Window => all o in orders, all d in days, negb (in_window P o d) ->? fulfillment P o d ==? 0
  | Demand => all o in orders,
      (sum d in days | in_window P o d, fulfillment P o d)
        + outsourced P o + unmet P o + from_stock P o ==? quantity P o
  | Inventory => all f in products, let stock := quick_stock f in all d in days,
      0 <=? stock d /\? if_stated (inventory P f d) (fun stated => stated ==? stock d)
  | AccessorySupply => all part in products, is_part P part ->? all d in days,
      ordered P part d + (sum f in products | uses_part P part f, p f d)
        <=? sum m in machines, y m part d
  | MaterialLead => all d in days, in_lead P d ->?
      (all o in orders, fulfillment P o d ==? 0) /\?
      (all f in products, (has_part P f ->? p f d ==? 0) /\? all m in machines, y m f d ==? 0)
  | Stock => all f in products,
      (sum o in orders | product_of P o =? f, from_stock P o) <=? initial_stock P f
  end.

Theorem rule_test_right r : rule_test r = true <-> holds P y p r.
Proof.
  change (decides (rule_test r) (holds P y p r)).
  assert (Stock : forall f d, quick_stock f d = stock P p f d) by (intros; apply remembered_same).
  destruct r; cbv beta iota zeta delta [rule_test holds].
  10: do 2 (apply decides_every; intro); rewrite Stock.
  all: same_shape.
Qed.

Definition rules : list rule :=
  [Nonnegative; OneMold; MoldFit; MoldCopies; Compatibility; Capacity; ProductionCover;
   Window; Demand; Inventory; AccessorySupply; MaterialLead; Stock].

Lemma in_rules r : In r rules.
Proof. destruct r; cbn; auto 15. Qed.

Theorem validity_test_right : forallb rule_test rules = true <-> valid P y p.
Proof.
  rewrite forallb_forall. split; intros H r; rewrite ?rule_test_right; auto.
  apply rule_test_right, H, in_rules.
Qed.
End Rules.
