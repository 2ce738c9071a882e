(** The checker of an audit's claims, and that a claim that it accepts is true. *)

From Refinecheck Require Export DayRows OpenTables.

Inductive status :=
| ByGreedy (schedule : list allocation)
| ByExact (schedule : list allocation)
| NoSchedule (proof : day_certificate)
| NoClaim.

Record day_claim := on_day { day_of : day; trace : list allocation; status_of : status }.

Record claims := {
  verdict_of : verdict;
  broken : list rule;
  chosen_quotas : machine -> product -> day -> Q;  (* for open tables, if it is executable *)
  chosen_produced : product -> day -> Q;
  conflict : option open_certificate;
  day_claims : list day_claim }.

Inductive fault :=
  UndeclaredName | WrongRule (r : rule) | WrongTrace (d : day) | WrongStatus (d : day)
| WrongSchedule (d : day) | WrongCertificate (d : day) | WrongConflict | WrongVerdict.

Definition same_steps : list allocation -> list allocation -> Prop :=
  Forall2 (fun a b => job_of a = job_of b /\ machine_of a = machine_of b /\ units a == units b).

Fixpoint same_steps_test (s t : list allocation) : bool :=
  match s, t with
  | [], [] => true
  | a :: s, b :: t => same_job (job_of a) (job_of b) /\? machine_of a =? machine_of b /\?
                      units a ==? units b /\? same_steps_test s t
  | _, _ => false
  end.

Lemma same_steps_sound s : forall t, same_steps_test s t = true -> same_steps s t.
Proof.
  induction s as [|a s IH]; intros [|b t]; try easy; [constructor|]. cbn [same_steps_test].
  destruct (same_job_spec (job_of a) (job_of b)), (Pos.eqb_spec (machine_of a) (machine_of b)),
    (units a ==? units b) eqn:E; try easy.
  apply Qeq_bool_iff in E. intros ?%IH. now constructor.
Qed.

Definition finished_test W s : bool := all j in jobs W, work_left W s j ==? 0.

Lemma finished_test_right W s : finished_test W s = true <-> finished W s.
Proof.
  change (decides (finished_test W s) (finished W s)). unfold finished_test, finished. same_shape.
Qed.

Definition same_rule (a b : rule) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition unless (holds : bool) (f : fault) : list fault := if holds then [] else [f].

Lemma unless_nil holds f : unless holds f = [] -> holds = true.
Proof. now destruct holds. Qed.

Lemma flat_map_nil {A B} (f : A -> list B) l : flat_map f l = [] -> every a in l, f a = [].
Proof. induction l; [easy|]. cbn. intros []%app_eq_nil b [<-|]; auto. Qed.

Section Check.
Variables (P : plan) (C : claims).

(** Only an executable plan is judged with the values that the audit chose. *)
Definition passes : bool := match verdict_of C with Executable => true | _ => false end.
Definition quotas := if passes then quotas_with P (chosen_quotas C) else stated_quotas P.
Definition produced := if passes then produced_with P (chosen_produced C) else stated_produced P.
Definition applies (r : rule) : bool := passes || negb (needs_open_table P r).

Definition rule_faults (r : rule) : list fault :=
  let listed := if in_dec same_rule r (broken C) then true else false in
  unless (xorb listed (applies r ->? rule_test P quotas produced r)) (WrongRule r).

Definition day_faults (c : day_claim) : list fault :=
  let d := day_of c in
  let W := work_on P quotas produced d in
  let steps := greedy_on P d W in
  unless (same_steps_test (trace c) (rev steps)) (WrongTrace d) ++
  match status_of c with
  | ByGreedy s =>
      unless (finished_test W steps) (WrongStatus d) ++ unless (schedule_test W s) (WrongSchedule d)
  | ByExact s =>
      unless (negb (finished_test W steps)) (WrongStatus d) ++
      unless (schedule_test W s) (WrongSchedule d)
  | NoSchedule proof => unless (certificate_test W proof) (WrongCertificate d)
  | NoClaim => []
  end.

Definition scheduled (c : day_claim) : bool :=
  match status_of c with ByGreedy _ | ByExact _ => true | _ => false end.
Definition refuted (c : day_claim) : bool :=
  match status_of c with NoSchedule _ => among (days P) (day_of c) | _ => false end.

Definition verdict_follows : bool :=
  match verdict_of C, broken C with
  | Executable, [] => all d in days P,
      negb (existsb (fun c => (day_of c =? d) && scheduled c) (day_claims C)) ->?
      schedule_test (work_on P quotas produced d) []
  | Invalid, [] => if conflict C then true else false
  | Invalid, _ => true
  | Infeasible, [] => existsb refuted (day_claims C)
  | Undecided, [] => true
  | _, _ => false
  end.

Definition faults : list fault :=
  unless (names_test P) UndeclaredName ++ flat_map rule_faults rules ++
  flat_map day_faults (day_claims C) ++
  unless (if_stated (conflict C) (conflict_test P)) WrongConflict ++
  unless verdict_follows WrongVerdict.

(** What a day's claim says. *)
Definition true_of_day (c : day_claim) : Prop :=
  let W := work_on P quotas produced (day_of c) in
  let steps := greedy P quotas produced (day_of c) in
  same_steps (trace c) (rev steps) /\
  match status_of c with
  | ByGreedy s => finished W steps /\ executable W s
  | ByExact s => ~ finished W steps /\ executable W s
  | NoSchedule _ => ~ has_schedule W
  | NoClaim => True
  end.

Hypothesis Accepted : faults = [].

Lemma accepted_parts : names_test P = true /\ (forall r, rule_faults r = []) /\
  (every c in day_claims C, day_faults c = []) /\
  if_stated (conflict C) (conflict_test P) = true /\ verdict_follows = true.
Proof.
  apply app_eq_nil in Accepted
    as [?%unless_nil [R [D [?%unless_nil ?%unless_nil]%app_eq_nil]%app_eq_nil]%app_eq_nil].
  repeat split; auto; [intros r; apply (flat_map_nil _ _ R), in_rules|apply (flat_map_nil _ _ D)].
Qed.

Theorem rules_sound r : In r (broken C) <-> applies r = true /\ ~ holds P quotas produced r.
Proof.
  destruct accepted_parts as (_ & H & _). specialize (H r). apply unless_nil in H.
  rewrite <- rule_test_right.
  destruct (in_dec _ _ _), (applies r), (rule_test P quotas produced r); try discriminate H;
    intuition congruence.
Qed.

Theorem days_sound : every c in day_claims C, true_of_day c.
Proof.
  destruct accepted_parts as (_ & _ & H & _).
  intros c [Trace%unless_nil%same_steps_sound Status]%H%app_eq_nil. split; [exact Trace|].
  destruct (status_of c); [| | |easy].
  1, 2: apply app_eq_nil in Status as [F%unless_nil ?%unless_nil%schedule_test_right];
    split; [|assumption]; rewrite <- finished_test_right.
  - exact F.
  - apply not_true_iff_false, negb_true_iff, F.
  - apply unless_nil in Status. revert Status. apply certificate_test_sound, work_on_ordinary.
Qed.

Lemma unbroken r : broken C = [] -> applies r = true -> holds P quotas produced r.
Proof.
  intros Empty Applies. pose proof (rules_sound r) as H. rewrite Empty, <- rule_test_right in *.
  destruct (rule_test P quotas produced r); [easy|]. now destruct (proj2 H).
Qed.

Theorem verdict_sound : is_true_verdict P (verdict_of C).
Proof.
  destruct accepted_parts as (Names%names_test_right & _ & _ & Conflict & Follows). split; [easy|].
  pose proof unbroken as Unbroken. pose proof rules_sound as Rules. pose proof days_sound as Days.
  unfold verdict_follows, true_of_day, applies, quotas, produced, passes in *.
  assert (Stated : verdict_of C <> Executable -> broken C = [] -> stated_rules_hold P).
  { intros ? Empty r Waits. specialize (Unbroken r Empty). rewrite Waits in Unbroken.
    destruct (verdict_of C); auto. easy. }
  destruct (verdict_of C), (broken C) as [|r others]; try discriminate Follows.
  - exists (chosen_quotas C), (chosen_produced C). split; [intros r; auto|].
    rewrite forallb_forall in Follows. intros d D%Follows. destruct (existsb _ _) eqn:E.
    + apply existsb_exists in E as (c & [_ Status]%Days & [<-%Pos.eqb_eq S]%andb_prop).
      unfold scheduled in S.
      destruct (status_of c) as [s|s| |]; try discriminate S; exists s; apply Status.
    + exists []. now apply schedule_test_right.
  - destruct (conflict C) as [proof|]; [|easy]. now apply (conflict_test_sound P proof).
  - intros y p Valid%valid_keeps_stated_rules.
    destruct (proj1 (Rules r) (in_eq _ _)) as [?%negb_true_iff []]. auto.
  - split; [now apply Stated|]. intros (y & p & _ & Runs).
    apply existsb_exists in Follows as (c & [_ Status]%Days & R). unfold refuted in R.
    destruct (status_of c); try discriminate R. apply among_true in R.
    apply Status, (stated_work_first P y p), Runs, R.
  - now apply Stated.
Qed.
End Check.

(** The first three verdicts agree with each other: only an executable plan can be run. *)
Theorem failures_cannot_run P v :
  is_true_verdict P v -> v = Invalid \/ v = Infeasible -> ~ can_be_run P.
Proof. intros [_ H] [->| ->]; [|apply H]. intros (y & p & Valid & _). apply (H y p Valid). Qed.
