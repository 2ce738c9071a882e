(** The greedy rule as a function, with its invariants, its termination and its soundness. *)

From Refinecheck Require Export Workdays.

Section Rule.
Variable W : workday.

(** * One step. The state [s] is the allocations so far, latest first. *)

Definition work_left s j : Q := size W j - given s j.
Definition time_left s m : Q := time W m - used W s m.

Definition room s m f : Q :=
  let by_time := time_left s m / rate W m f in
  match limit W m f with Some quota => Qmin (quota - made W s m f) by_time | None => by_time end.

Definition rounded (x : Q) : Q := if whole W then floor x else x.
Definition amount s j m : Q := rounded (Qmin (work_left s j) (room s m (makes W j))).

Definition candidate s j m : bool :=
  route W m (makes W j) /\? above_zero (amount s j m) /\?
  (unsplit W ->? work_left s j <=? room s m (makes W j)).

Definition step s j m : list allocation := give j m (Qred (amount s j m)) :: s.

(** * The loop *)

Variable stable : machine -> product -> bool.

Definition better s f (challenger best : machine) : bool :=
  match stable challenger f, stable best f with
  | true, false => true
  | false, true => false
  | _, _ => above_zero (time_left s challenger - time_left s best)
  end.

Definition choose s j : option machine :=
  match filter (candidate s j) (shop W) with
  | [] => None
  | m :: others =>
      Some (fold_left (fun best m => if better s (makes W j) m best then m else best) others m)
  end.

Definition routes : list (machine * product) :=
  filter (fun r => route W (fst r) (snd r))
         (list_prod (shop W) (nodup Pos.eq_dec (map (makes W) (jobs W)))).
Definition most_steps : nat := length (jobs W) + length routes.

(** Coq's functions must end, so the loop has fuel. [greedy_ends] shows that it never runs out. *)
Fixpoint place (fuel : nat) s j : list allocation :=
  match fuel, choose s j with
  | S fuel, Some m => place fuel (step s j m) j
  | _, _ => s
  end.

Definition greedy_in (sequence : list job) : list allocation :=
  fold_left (place most_steps) sequence [].

(** * Runs: the states that any order of jobs and any choice of candidates can reach *)

Inductive run : list allocation -> Prop :=
| run_start : run []
| run_step s j m :
    run s -> In j (jobs W) -> In m (shop W) -> candidate s j m = true -> run (step s j m).

Definition stuck s j : Prop := every m in shop W, candidate s j m = false.
Definition finished s : Prop := every j in jobs W, work_left s j == 0.

Lemma rounded_below x : rounded x <= x.
Proof. unfold rounded. destruct (whole W); [apply floor_bounds|lra]. Qed.

Lemma rounded_monotone x y : x <= y -> rounded x <= rounded y.
Proof.
  unfold rounded. destruct (whole W); [|easy]. intros. pose proof (floor_bounds x).
  apply whole_below_floor; [apply floor_whole|lra].
Qed.

Lemma rounded_rest x rest : rest <= x - rounded x -> rounded rest <= 0.
Proof.
  unfold rounded. destruct (whole W); [|lra]. intros.
  pose proof (floor_bounds x). pose proof (floor_bounds rest).
  destruct (whole_apart 0 _ (whole_integer 0) (floor_whole rest)); lra.
Qed.

Lemma candidate_true s j m : candidate s j m = true <->
  route W m (makes W j) = true /\ 0 < amount s j m /\
  (unsplit W = true -> work_left s j <= room s m (makes W j)).
Proof.
  match goal with |- ?a = true <-> ?A => change (decides a A) end. unfold candidate. same_shape.
Qed.

Lemma amount_within s j m : amount s j m <= work_left s j /\ amount s j m <= room s m (makes W j).
Proof. apply Q.min_glb_iff, rounded_below. Qed.

Lemma given_step s j m k :
  given (step s j m) k == given s k + if same_job j k then amount s j m else 0.
Proof.
  unfold given, step. cbn [filter job_of].
  destruct (same_job j k); rewrite ?total_cons; cbn [units]; rewrite ?Qred_correct; lra.
Qed.

Lemma made_step s j m n f :
  made W (step s j m) n f ==
  made W s n f + if (m =? n) && (makes W j =? f) then amount s j m else 0.
Proof.
  unfold made, step. cbn [filter job_of machine_of].
  destruct (_ && _); rewrite ?total_cons; cbn [units]; rewrite ?Qred_correct; lra.
Qed.

Lemma used_step s j m n :
  used W (step s j m) n == used W s n + if m =? n then amount s j m * rate W n (makes W j) else 0.
Proof.
  unfold used, step. cbn [filter machine_of].
  destruct (m =? n); rewrite ?total_cons; cbn [units job_of]; rewrite ?Qred_correct; lra.
Qed.

Hypothesis Ordinary : ordinary W.

(** What it means for a route to have room for [x] units. *)
Lemma room_for s m f x : route W m f = true ->
  x <= room s m f <->
  x * rate W m f <= time_left s m /\
  forall quota, limit W m f = Some quota -> x <= quota - made W s m f.
Proof.
  intros Rate%(rate_positive W Ordinary).
  assert (Time : x <= time_left s m / rate W m f <-> x * rate W m f <= time_left s m).
  { rewrite <- (Qmult_le_r _ _ _ Rate), (Qmult_comm (_ / _)), Qmult_div_r; [easy|lra]. }
  unfold room. destruct (limit W m f); rewrite ?Q.min_glb_iff, Time; [|easy].
  split; intros []; split; auto. now intros ? [= <-].
Qed.

(** * Invariants *)

Theorem run_allocations s : run s -> every a in s,
  In (job_of a) (jobs W) /\ In (machine_of a) (shop W) /\
  route W (machine_of a) (makes W (job_of a)) = true /\ 0 < units a /\
  (whole W = true -> is_whole (units a)).
Proof.
  induction 1 as [|s j m _ IH ? ? (? & ? & _)%candidate_true]; [easy|].
  intros a [<-|I]; [|auto]. cbn [job_of machine_of units]. repeat split; auto.
  - now rewrite Qred_correct.
  - intros Whole. eapply whole_eq; [symmetry; apply Qred_correct|].
    unfold amount, rounded. rewrite Whole. apply floor_whole.
Qed.

Theorem run_within_work s : run s -> every j in jobs W, 0 <= work_left s j.
Proof.
  induction 1 as [|s j m _ IH]; intros k I; unfold work_left in *.
  - pose proof (size_positive W Ordinary k I). change (given [] k) with 0. lra.
  - rewrite given_step. specialize (IH k I). destruct (amount_within s j m) as [A _].
    unfold work_left in A. destruct (same_job_spec j k) as [->|]; lra.
Qed.

Theorem run_within_time s : run s -> forall m, 0 <= time_left s m.
Proof.
  induction 1 as [|s j m _ IH _ _ (Route & _)%candidate_true]; intros n.
  - pose proof (time_nonnegative W Ordinary n). unfold time_left. change (used W [] n) with 0. lra.
  - destruct (amount_within s j m) as [_ [A _]%(room_for _ _ _ _ Route)]. specialize (IH n).
    unfold time_left in *. rewrite used_step. destruct (Pos.eqb_spec m n) as [->|]; lra.
Qed.

Theorem run_within_quota s : run s ->
  forall m f quota, route W m f = true -> limit W m f = Some quota -> made W s m f <= quota.
Proof.
  induction 1 as [|s j m _ IH _ _ (Route & _)%candidate_true]; intros n f quota R L.
  - apply Qlt_le_weak, (limit_positive W Ordinary n f quota R L).
  - destruct (amount_within s j m) as [_ [_ A]%(room_for _ _ _ _ Route)].
    specialize (IH n f quota R L). rewrite made_step.
    destruct (Pos.eqb_spec m n) as [->|], (Pos.eqb_spec (makes W j) f) as [<-|]; cbn; try lra.
    specialize (A quota L). lra.
Qed.

Lemma work_shrinks s j m k : candidate s j m = true -> work_left (step s j m) k <= work_left s k.
Proof.
  intros (_ & ? & _)%candidate_true. unfold work_left. rewrite given_step.
  destruct (same_job j k); lra.
Qed.

(** A step takes its amount from its own route's room, and adds to no other's. *)
Lemma room_shrinks s j m n f : candidate s j m = true -> route W n f = true ->
  room (step s j m) n f + (if (m =? n) && (makes W j =? f) then amount s j m else 0) <= room s n f.
Proof.
  intros (Route & ? & _)%candidate_true R. pose proof (rate_positive W Ordinary _ _ Route).
  destruct (proj1 (room_for (step s j m) n f _ R) (Qle_refl _)) as [Time Quota].
  apply room_for; [easy|split].
  - unfold time_left in *. rewrite used_step in Time.
    destruct (Pos.eqb_spec m n) as [->|], (Pos.eqb_spec (makes W j) f) as [<-|]; cbn; nra.
  - intros quota L. specialize (Quota quota L). rewrite made_step in Quota. lra.
Qed.

Lemma room_never_grows s j m n f :
  candidate s j m = true -> route W n f = true -> room (step s j m) n f <= room s n f.
Proof.
  intros C R. pose proof (room_shrinks s j m n f C R). apply candidate_true in C.
  destruct (_ && _); lra.
Qed.

(** * Termination: a step closes its job or its route, and nothing opens again *)

Definition job_open s j : bool := above_zero (rounded (work_left s j)).
Definition route_open s (r : machine * product) : bool :=
  above_zero (rounded (room s (fst r) (snd r))).

Lemma candidate_open s j m :
  candidate s j m = true -> job_open s j = true /\ route_open s (m, makes W j) = true.
Proof.
  intros (_ & A & _)%candidate_true. split; apply above_zero_true; eapply Qlt_le_trans; try apply A;
    apply rounded_monotone; [apply Q.le_min_l|apply Q.le_min_r].
Qed.

Lemma step_closes_job s j m :
  work_left s j <= room s m (makes W j) -> job_open (step s j m) j = false.
Proof.
  intros Fits. unfold job_open.
  destruct (above_zero_spec (rounded (work_left (step s j m) j))) as [H|]; [|easy].
  exfalso. apply (Qlt_not_le _ _ H), (rounded_rest (Qmin (work_left s j) (room s m (makes W j)))).
  fold (amount s j m). rewrite Q.min_l by easy. unfold work_left. rewrite given_step.
  destruct (same_job_spec j j); [lra|easy].
Qed.

Lemma step_closes_route s j m : candidate s j m = true ->
  room s m (makes W j) <= work_left s j -> route_open (step s j m) (m, makes W j) = false.
Proof.
  intros C Full. unfold route_open. cbn [fst snd].
  destruct (above_zero_spec (rounded (room (step s j m) m (makes W j)))) as [H|]; [|easy].
  exfalso. apply (Qlt_not_le _ _ H), (rounded_rest (Qmin (work_left s j) (room s m (makes W j)))).
  fold (amount s j m). rewrite Q.min_r by easy.
  pose proof (room_shrinks s j m m _ C (proj1 (proj1 (candidate_true _ _ _) C))) as Less.
  rewrite !Pos.eqb_refl in Less. cbn in Less. lra.
Qed.

Lemma stays_open x y : x <= y -> above_zero (rounded x) = true -> above_zero (rounded y) = true.
Proof. rewrite !above_zero_true. intros ?%rounded_monotone ?. lra. Qed.

Lemma fewer {A} (before after : A -> bool) l : (every x in l, after x = true -> before x = true) ->
  (length (filter after l) <= length (filter before l))%nat /\
  every x in l, before x = true -> after x = false ->
    (length (filter after l) < length (filter before l))%nat.
Proof.
  induction l as [|a l IH]; intros H; [easy|]. destruct IH as [Le Lt]; [auto with datatypes|].
  specialize (H a (in_eq a l)). cbn [filter]. split.
  - destruct (after a), (before a); cbn; lia.
  - intros x [<-|I] B N; [rewrite B, N; cbn; lia|].
    specialize (Lt x I B N). destruct (after a), (before a); cbn; lia.
Qed.

Theorem run_length s : run s -> (length s <= most_steps)%nat.
Proof.
  intros Run.
  enough (length s + length (filter (job_open s) (jobs W)) + length (filter (route_open s) routes)
          <= most_steps)%nat by lia.
  induction Run as [|s j m _ IH J M C].
  - assert (forall A (c : A -> bool) l, (length (filter c l) <= length l)%nat) as Part.
    { induction l as [|a]; cbn; [|destruct (c a); cbn]; lia. }
    apply Nat.add_le_mono; apply Part.
  - destruct (fewer (job_open s) (job_open (step s j m)) (jobs W)) as [? Job].
    { intros k _. now apply stays_open, work_shrinks. }
    destruct (fewer (route_open s) (route_open (step s j m)) routes) as [? Route].
    { intros r [_ ?]%filter_In. now apply stays_open, room_never_grows. }
    destruct (candidate_open s j m C) as [JobOpen RouteOpen].
    change (length (step s j m)) with (S (length s)).
    destruct (Qlt_le_dec (work_left s j) (room s m (makes W j))) as [Fits%Qlt_le_weak|Full].
    + specialize (Job j J JobOpen (step_closes_job s j m Fits)). lia.
    + assert (I : In (m, makes W j) routes).
      { apply filter_In. split; [|now apply candidate_true in C].
        now apply in_prod, nodup_In, in_map. }
      specialize (Route _ I RouteOpen (step_closes_route s j m C Full)). lia.
Qed.

Lemma choose_right s j :
  match choose s j with Some m => In m (shop W) /\ candidate s j m = true | None => stuck s j end.
Proof.
  unfold choose. pose proof (fun m => filter_In (candidate s j) m (shop W)) as H.
  destruct (filter _ _) as [|m others].
  - intros m I. destruct (candidate s j m) eqn:C; [now destruct (proj2 (H m))|easy].
  - apply H. clear H. revert m. induction others as [|n others IH]; intros m; [now left|].
    cbn [fold_left]. destruct (better _ _ n m); [now right|]. destruct (IH m); cbn; auto.
Qed.

Lemma stays_stuck s j m k :
  In m (shop W) -> candidate s j m = true -> stuck s k -> stuck (step s j m) k.
Proof.
  intros M C Stuck n N. apply not_true_is_false. intros (Route & Some & Fits)%candidate_true.
  assert (Same : work_left (step s j m) k == work_left s k).
  { unfold work_left. rewrite given_step. destruct (same_job_spec j k) as [->|]; [|lra].
    now rewrite Stuck in C. }
  pose proof (room_never_grows s j m n _ C Route).
  enough (candidate s k n = true) by (now rewrite Stuck in * ).
  apply candidate_true. repeat split; [easy| |intros ?%Fits; lra].
  eapply Qlt_le_trans; [apply Some|]. apply rounded_monotone, Q.min_le_compat; lra.
Qed.

Lemma place_ends j fuel : In j (jobs W) -> forall s, run s -> (most_steps <= fuel + length s)%nat ->
  let s' := place fuel s j in run s' /\ stuck s' j /\ forall k, stuck s k -> stuck s' k.
Proof.
  intros J. induction fuel as [|fuel IH]; intros s Run Enough; cbn [place];
    pose proof (choose_right s j) as Chosen; destruct (choose s j) as [m|]; try easy;
    destruct Chosen as [M C]; pose proof (run_step s j m Run J M C) as Next.
  - apply run_length in Next. cbn [step length] in Next. lia.
  - destruct (IH _ Next) as (? & ? & ?); [cbn [step length]; lia|]. auto 6 using stays_stuck.
Qed.

(** The loop ends because no job has a candidate left, and not for want of fuel. *)
Theorem greedy_ends sequence : incl sequence (jobs W) ->
  run (greedy_in sequence) /\ every j in sequence, stuck (greedy_in sequence) j.
Proof.
  unfold greedy_in.
  induction sequence as [|j earlier IH] using rev_ind; [split; [constructor|easy]|].
  intros [Earlier J]%incl_app_inv. destruct (IH Earlier) as [Run Stuck]. rewrite fold_left_app.
  destruct (place_ends j most_steps (J j (in_eq _ _)) _ Run) as (? & ? & ?); [lia|].
  split; [easy|]. intros k [I|[<-|[]]]%in_app_or; auto.
Qed.

(** * Soundness *)

Lemma run_unsplit s : unsplit W = true -> run s ->
  every a in s, units a == given s (job_of a) /\ job_open s (job_of a) = false.
Proof.
  intros Unsplit. induction 1 as [|s j m _ IH _ _ C]; [easy|].
  assert (Others : every a in s, job_of a <> j).
  { intros a [_ Closed]%IH <-. apply candidate_open in C. now rewrite Closed in C. }
  intros a [<-|I]; rewrite given_step.
  - cbn [units job_of]. split; [|now apply step_closes_job, candidate_true].
    assert (Untouched : given s j == 0).
    { apply total_zero. intros a [?%Others Same]%filter_In.
      now destruct (same_job_spec (job_of a) j). }
    rewrite Qred_correct. destruct (same_job_spec j j); [lra|easy].
  - destruct (IH a I) as [? Closed], (same_job_spec j (job_of a)); [now destruct (Others a I)|].
    split; [lra|]. apply not_true_is_false. intros Open%(stays_open _ _ (work_shrinks s j m _ C)).
    unfold job_open in Closed. congruence.
Qed.

Theorem run_sound s : run s -> finished s -> executable W s.
Proof.
  intros Run Finished. unfold finished, work_left in Finished. split; [|split].
  - intros j ?%Finished. lra.
  - intros m _. pose proof (run_within_time s Run m). unfold time_left in *. lra.
  - intros a I. destruct (run_allocations s Run a I) as (J & ? & ? & ? & ?). repeat split; auto.
    + intros. now apply run_within_quota.
    + intros Unsplit. destruct (run_unsplit s Unsplit Run a I). specialize (Finished _ J). lra.
Qed.
End Rule.

(** * The rule on a day of a plan *)

Section OnPlan.
Variables (P : plan) (y : machine -> product -> day -> Q) (p : product -> day -> Q) (d : day).

(** Orders go by due day, then highest penalty, then as listed. Accessories come last. *)
Definition goes_before (a b : job) : bool :=
  match a, b with
  | Order a, Order b => (due P a <? due P b)%Z ||
      (due P a =? due P b)%Z && above_zero (unmet_penalty P a - unmet_penalty P b)
  | Order _, Parts _ => true
  | Parts _, _ => false
  end.

Fixpoint insert (j : job) (sorted : list job) : list job :=
  match sorted with
  | k :: later => if goes_before k j then k :: insert j later else j :: sorted
  | [] => [j]
  end.
Definition in_turn : list job -> list job := fold_right insert [].

Lemma in_turn_same l j : In j (in_turn l) <-> In j l.
Proof.
  induction l as [|a l IH]; [easy|]. cbn. rewrite <- IH. fold (in_turn l). clear IH.
  induction (in_turn l) as [|k]; cbn; [|destruct (goes_before k a); cbn]; tauto.
Qed.

Definition is_stable m f : bool :=
  negb (d =? 1) && existsb (among (held_before P m d)) (usable_molds P m f d).

Definition greedy_on (W : workday) : list allocation := greedy_in W is_stable (in_turn (jobs W)).
Definition greedy : list allocation := greedy_on (work_on P y p d).

Let W := work_on P y p d.

Theorem greedy_terminates :
  run W greedy /\ (length greedy <= most_steps W)%nat /\ every j in jobs W, stuck W greedy j.
Proof.
  pose proof (work_on_ordinary P y p d) as Ordinary.
  destruct (greedy_ends W is_stable Ordinary (in_turn (jobs W))) as [Run Stuck].
  { intros j. apply in_turn_same. }
  repeat split; [easy|now apply run_length|]. intros j ?%in_turn_same. auto.
Qed.

Theorem greedy_sound : finished W greedy -> executable W greedy.
Proof. apply run_sound; [apply work_on_ordinary|apply greedy_terminates]. Qed.
End OnPlan.
