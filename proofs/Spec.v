(** What a verdict means. Read it beside specs/model.md: every theorem about a plan is stated in
    these words. Numbers are exact rationals, and [==] is their equality. *)

From Coq Require Export Bool List QArith Qminmax.
From Coq Require FMapPositive.
Export ListNotations.

(** * Numbering, tables and sums *)

(** Days, and the rows of a plant's tables, are numbered from 1. *)
Notation day := positive (only parsing).
Notation machine := positive (only parsing).
Notation mold := positive (only parsing).
Notation product := positive (only parsing).
Notation order := positive (only parsing).
Infix "=?" := Pos.eqb (at level 70).

Fixpoint count (first : positive) (n : nat) : list positive :=
  match n with O => [] | S n => first :: count (Pos.succ first) n end.
Definition up_to (last : N) : list positive := count 1 (N.to_nat last).

(** The function that has these rows, and is [default] anywhere else. *)
Definition table {A} (default : A) (rows : list (positive * A)) : positive -> A :=
  let index := fold_right (fun row => FMapPositive.PositiveMap.add (fst row) (snd row))
                          (FMapPositive.PositiveMap.empty A) rows in
  fun key => match FMapPositive.PositiveMap.find key index with Some a => a | None => default end.

(** [first] on day 1, and [next d yesterday's] on day d + 1. *)
Definition day_by_day {A} (first : A) (next : day -> A -> A) : day -> A :=
  Pos.peano_rect (fun _ => A) first next.

(** [Qred] only cancels common factors. *)
Definition total {A} (f : A -> Q) : list A -> Q := fold_right (fun a rest => Qred (f a + rest)) 0.
Notation "'sum' x 'in' l , e" := (total (fun x => e) l) (at level 45, x name, l at level 60).
Notation "'sum' x 'in' l | c , e" := (total (fun x => e) (filter (fun x => c) l))
  (at level 45, x name, l at level 60).
Notation "'every' x 'in' l , A" := (forall x, In x l -> A) (at level 200, x name, l at level 60).

Definition among (l : list positive) (x : positive) : bool := existsb (Pos.eqb x) l.
Definition above_zero (x : Q) : bool := negb (Qle_bool x 0).
Definition is_whole (x : Q) : Prop := exists n : Z, x == inject_Z n.
Definition or_else {A} (stated : option A) (other : A) : A :=
  match stated with Some a => a | None => other end.

(** * A plan: the plant, the envelope and the options *)

Record plan := {
  horizon : N; material_lead_days : Z;
  machine_count : N; mold_count : N; product_count : N; order_count : N;

  hours : machine -> day -> Q;
  changeover_hours : machine -> option mold -> option mold -> Q;  (* from, to; None is no mold *)
  initial_mold : machine -> option mold;
  copies : mold -> option Z;                                      (* None is no limit *)
  machine_molds : machine -> list mold;
  product_molds : product -> list mold;
  seconds_per_unit : machine -> product -> Q;                     (* 0 is no rate *)
  seconds_with_mold : machine -> product -> mold -> option Q;     (* goes before that rate *)
  accessory : product -> option product;
  accessory_per_unit : product -> Q;
  initial_accessories : product -> Q; initial_stock : product -> Q;
  product_of : order -> product; quantity : order -> Q;
  release : order -> Z; due : order -> Z; may_be_late : order -> bool; unmet_penalty : order -> Q;

  installed : machine -> day -> list mold;
  production : option (machine -> product -> day -> Q);           (* None is an open table *)
  fulfillment : order -> day -> Q;
  accessories : option (product -> day -> Q);                     (* None is an open table *)
  inventory : product -> day -> option Q;
  outsourced : order -> Q; unmet : order -> Q; from_stock : order -> Q;

  downtime : machine -> day -> Q; pool : bool; whole_units : bool; no_split : bool }.

(** * A day's work, and when a schedule for it is executable *)

Inductive job := Order (o : order) | Parts (f : product).  (* the accessories for f *)
Definition same_job (a b : job) : bool :=
  match a, b with Order x, Order y | Parts x, Parts y => x =? y | _, _ => false end.

Record workday := {
  jobs : list job; size : job -> Q; makes : job -> product;
  shop : list machine;
  route : machine -> product -> bool;       (* the machine may be given that product *)
  rate : machine -> product -> Q;           (* seconds for one unit *)
  limit : machine -> product -> option Q;   (* its quota; None where work is pooled *)
  time : machine -> Q;                      (* its seconds for work *)
  whole : bool; unsplit : bool }.

Record allocation := give { job_of : job; machine_of : machine; units : Q }.

Definition given (s : list allocation) j := sum a in s | same_job (job_of a) j, units a.
Definition made W (s : list allocation) m f :=
  sum a in s | (machine_of a =? m) && (makes W (job_of a) =? f), units a.
Definition used W (s : list allocation) m :=
  sum a in s | machine_of a =? m, units a * rate W m (makes W (job_of a)).

Definition executable (W : workday) (s : list allocation) : Prop :=
  (every j in jobs W, given s j == size W j) /\
  (every m in shop W, used W s m <= time W m) /\
  (every a in s, let m := machine_of a in let f := makes W (job_of a) in
     In (job_of a) (jobs W) /\ In m (shop W) /\ route W m f = true /\ 0 < units a /\
     (forall quota, limit W m f = Some quota -> made W s m f <= quota) /\
     (whole W = true -> is_whole (units a)) /\
     (unsplit W = true -> units a == size W (job_of a))).

Definition has_schedule (W : workday) : Prop := exists s, executable W s.

Inductive rule :=
  Nonnegative | OneMold | MoldFit | MoldCopies | Compatibility | Capacity | ProductionCover
| Window | Demand | Inventory | AccessorySupply | MaterialLead | Stock.
Inductive verdict := Executable | Invalid | Infeasible | Undecided.

Section Plan.
Variable P : plan.

Definition days := up_to (horizon P).
Definition machines := up_to (machine_count P).
Definition molds := up_to (mold_count P).
Definition products := up_to (product_count P).
Definition orders := up_to (order_count P).

Definition names_declared : Prop :=
  (every o in orders, In (product_of P o) products) /\
  (every f in products, forall part, accessory P f = Some part -> In part products).

(** * What the molds leave a machine able to do *)

Definition held_before m (d : day) : list mold :=
  if d =? 1 then match initial_mold P m with Some k => [k] | None => installed P m d end
  else installed P m (Pos.pred d).
Definition changes_over m d : bool :=
  negb (forallb (among (held_before m d)) (installed P m d) &&
        forallb (among (installed P m d)) (held_before m d)).

(** In an invalid plan, several molds that come off count as none; of several that go on, the
    longest counts. *)
Definition changeover m d : Q :=
  let to := changeover_hours P m match held_before m d with [k] => Some k | _ => None end in
  3600 * match filter (fun k => negb (among (held_before m d) k)) (installed P m d) with
         | [] => to None | going_on => fold_right (fun k => Qmax (to (Some k))) 0 going_on end.
Definition effective_capacity m d : Q :=
  3600 * hours P m d - if changes_over m d then changeover m d else 0.

(** A changeover that its day has no room for goes on into the next days. *)
Definition running m d : Q := Qmax 0 (3600 * (hours P m d - downtime P m d)).
Definition owed m : day -> Q :=
  let on d carried := if changes_over m d then changeover m d else carried in
  day_by_day (on 1%positive 0) (fun d before => on (Pos.succ d) (Qmax 0 (before - running m d))).
Definition time_for_work m d : Q := Qmax 0 (running m d - owed m d).

Definition time_with m f k : Q := or_else (seconds_with_mold P m f k) (seconds_per_unit P m f).
Definition usable_molds m f d : list mold :=
  filter (fun k => among (product_molds P f) k && among (machine_molds P m) k &&
                   above_zero (time_with m f k)) (installed P m d).
Definition can_make m f d : bool := match usable_molds m f d with [] => false | _ => true end.
Definition unit_time m f d : Q :=
  match map (time_with m f) (usable_molds m f d) with
  | [] => seconds_per_unit P m f | t :: others => fold_right Qmin t others end.

Definition in_lead (d : day) : bool := (Zpos d <=? material_lead_days P)%Z.
Definition in_window o (d : day) : bool :=
  (release P o <=? Zpos d)%Z && (may_be_late P o || (Zpos d <=? due P o)%Z).
Definition ordered f d : Q := sum o in orders | product_of P o =? f, fulfillment P o d.
Definition has_part f : bool := if accessory P f then true else false.
Definition uses_part part f : bool := match accessory P f with Some g => g =? part | _ => false end.
Definition is_part part : bool := existsb (uses_part part) products.

Definition production_open : bool := if production P then false else true.
Definition accessories_open : bool := if accessories P then false else true.
Definition pooled : bool := pool P || production_open.

(** * Validity and working days, for any quotas [y] and accessories produced [p] *)

Section Values.
Variables (y : machine -> product -> day -> Q) (p : product -> day -> Q).

Definition stock f : day -> Q :=
  let after d opening := Qred (opening + p f d - accessory_per_unit P f * ordered f d) in
  day_by_day (after 1%positive (initial_accessories P f)) (fun d => after (Pos.succ d)).

Definition holds (r : rule) : Prop :=
  match r with
  | Nonnegative =>
      (every o in orders, 0 <= outsourced P o /\ 0 <= unmet P o /\ 0 <= from_stock P o /\
         every d in days, 0 <= fulfillment P o d) /\
      (every f in products, every d in days,
         0 <= p f d /\ 0 <= or_else (inventory P f d) 0 /\ every m in machines, 0 <= y m f d)
  | OneMold => every m in machines, every d in days, (length (installed P m d) <= 1)%nat
  | MoldFit => every m in machines, every d in days,
      every k in installed P m d, In k (machine_molds P m)
  | MoldCopies => every k in molds, forall n, copies P k = Some n -> every d in days,
      sum m in machines | among (installed P m d) k, 1 <= inject_Z n
  | Compatibility => every m in machines, every f in products, every d in days,
      0 < y m f d -> can_make m f d = true
  | Capacity => every m in machines, every d in days,
      sum f in products, y m f d * unit_time m f d <= effective_capacity m d
  | ProductionCover => every f in products, every d in days,
      ordered f d <= sum m in machines, y m f d
  | Window => every o in orders, every d in days, in_window o d = false -> fulfillment P o d == 0
  | Demand => every o in orders,
      (sum d in days | in_window o d, fulfillment P o d)
        + outsourced P o + unmet P o + from_stock P o == quantity P o
  | Inventory => every f in products, every d in days,
      0 <= stock f d /\ forall stated, inventory P f d = Some stated -> stated == stock f d
  | AccessorySupply => every part in products, is_part part = true -> every d in days,
      ordered part d + (sum f in products | uses_part part f, p f d)
        <= sum m in machines, y m part d
  | MaterialLead => every d in days, in_lead d = true ->
      (every o in orders, fulfillment P o d == 0) /\
      (every f in products, (has_part f = true -> p f d == 0) /\ every m in machines, y m f d == 0)
  | Stock => every f in products,
      sum o in orders | product_of P o =? f, from_stock P o <= initial_stock P f
  end.

Definition valid : Prop := forall r, holds r.

Definition planned d j : Q := match j with Order o => fulfillment P o d | Parts f => p f d end.
Definition work_on (d : day) : workday := {|
  jobs := filter (fun j => above_zero (planned d j))
                 (map Order orders ++ map Parts (filter has_part products));
  size := planned d;
  makes := fun j =>
    match j with Order o => product_of P o | Parts f => or_else (accessory P f) f end;
  shop := machines;
  route := fun m f => can_make m f d && (pooled || above_zero (y m f d));
  rate := fun m f => unit_time m f d;
  limit := fun m f => if pooled then None else Some (y m f d);
  time := table 0 (map (fun m => (m, time_for_work m d)) machines);
  whole := whole_units P; unsplit := no_split P |}.
End Values.

(** * Verdicts *)

(** Any values may fill an open table. A stated table keeps its own. *)
Definition quotas_with y := or_else (production P) y.
Definition produced_with p := or_else (accessories P) p.
Definition stated_quotas := quotas_with (fun _ _ _ => 0).
Definition stated_produced := produced_with (fun _ _ => 0).

Definition needs_open_table (r : rule) : bool :=
  match r with
  | ProductionCover => production_open | Inventory => accessories_open
  | AccessorySupply => production_open || accessories_open | _ => false end.
Definition stated_rules_hold : Prop :=
  forall r, needs_open_table r = false -> holds stated_quotas stated_produced r.

Definition can_be_run : Prop := exists y p,
  valid (quotas_with y) (produced_with p) /\
  every d in days, has_schedule (work_on (quotas_with y) (produced_with p) d).

Definition is_true_verdict (v : verdict) : Prop :=
  names_declared /\
  match v with
  | Executable => can_be_run
  | Invalid => forall y p, ~ valid (quotas_with y) (produced_with p)
  | Infeasible => stated_rules_hold /\ ~ can_be_run
  | Undecided => stated_rules_hold
  end.
End Plan.
