(** On a valid envelope the greedy rule leaves no residual. *)

From Refinecheck Require Export Greedy.

(** * A day whose quotas fit its machines and cover its jobs *)

Section Roomy.
Variables (W : workday) (items : list product) (quota : machine -> product -> Q).
Hypotheses
  (Ordinary : ordinary W) (Distinct : NoDup items) (Items : every j in jobs W, In (makes W j) items)
  (Splits : unsplit W = false) (Limits : forall m f, limit W m f = Some (quota m f))
  (Usable : every m in shop W, every f in items, route W m f = false -> quota m f == 0)
  (Fit : every m in shop W, sum f in items, quota m f * rate W m f <= time W m)
  (Cover : every f in items,
     sum j in jobs W | makes W j =? f, size W j <= sum m in shop W, quota m f)
  (Whole : whole W = true -> (every j in jobs W, is_whole (size W j)) /\
                             every m in shop W, every f in items, is_whole (quota m f)).
Variable s : list allocation.
Hypothesis Run : run W s.

Lemma made_off_route m f : route W m f = false -> made W s m f == 0.
Proof.
  intros Off. apply total_zero.
  intros a [(_ & _ & ? & _)%(run_allocations W s Run)
            [<-%Pos.eqb_eq <-%Pos.eqb_eq]%andb_prop]%filter_In.
  congruence.
Qed.

Lemma used_by_product m : used W s m == sum f in items, made W s m f * rate W m f.
Proof.
  unfold used.
  rewrite <- (total_groups Pos.eqb (fun a => makes W (job_of a)) _ items _ Pos.eqb_spec Distinct).
  - apply total_eq. intros f _. unfold made. rewrite Qmult_comm, <- total_scale, !total_filter.
    apply total_eq. intros a _.
    destruct (machine_of a =? m), (Pos.eqb_spec (makes W (job_of a)) f) as [<-|]; cbn; lra.
  - intros a [[? _]%(run_allocations W s Run) _]%filter_In. auto.
Qed.

(** Capacity never binds before a quota does. *)
Lemma quota_binds m f : In m (shop W) -> In f items -> route W m f = true ->
  quota m f - made W s m f <= room W s m f.
Proof.
  intros M F Route. apply room_for; auto. split; [|rewrite Limits; intros ? [= <-]; lra].
  eapply Qle_trans;
    [apply (total_member (fun f => (quota m f - made W s m f) * rate W m f) items), F|].
  - intros g G. destruct (route W m g) eqn:R.
    + pose proof (rate_positive W Ordinary m g R).
      pose proof (run_within_quota W Ordinary s Run m g _ R (Limits m g)). nra.
    + rewrite (Usable m M g G R), (made_off_route m g R). lra.
  - rewrite (total_eq _ (fun f => quota m f * rate W m f - made W s m f * rate W m f))
      by (intros; lra).
    rewrite total_minus, <- used_by_product. specialize (Fit m M). unfold time_left. lra.
Qed.

Lemma made_is_given f :
  sum m in shop W, made W s m f == sum j in jobs W | makes W j =? f, given s j.
Proof.
  set (share a := if makes W (job_of a) =? f then units a else 0). transitivity (total share s).
  - rewrite <- (total_groups Pos.eqb machine_of share (shop W) s Pos.eqb_spec).
    + apply total_eq. intros m _. unfold made. rewrite !total_filter. apply total_eq. intros a _.
      now destruct (machine_of a =? m).
    + apply Ordinary.
    + apply (run_allocations W s Run).
  - rewrite <- (total_groups same_job job_of share (jobs W) s same_job_spec).
    + rewrite total_filter. apply total_eq. intros j _. unfold share.
      destruct (makes W j =? f) eqn:E; [apply total_eq|apply total_zero];
        intros a [_ Same]%filter_In; destruct (same_job_spec (job_of a) j) as [->|]; now rewrite ?E.
    + apply Ordinary.
    + apply (run_allocations W s Run).
Qed.

Lemma open_job_has_candidate j m : In j (jobs W) -> In m (shop W) ->
  0 < work_left W s j -> made W s m (makes W j) < quota m (makes W j) -> candidate W s j m = true.
Proof.
  intros J M Left Spare. pose proof (Items j J) as F.
  destruct (route W m (makes W j)) eqn:R.
  2: { rewrite (Usable m M _ F R), (made_off_route _ _ R) in Spare. lra. }
  apply candidate_true. rewrite Splits. repeat split; try easy.
  pose proof (quota_binds m _ M F R). unfold amount, rounded.
  destruct (whole W) eqn:E; [|apply Q.min_glb_lt; lra]. destruct (Whole eq_refl) as [Sizes Quotas].
  assert (Sums : forall c, is_whole (sum a in s | c a, units a)).
  { intros c. apply total_whole. intros a [I _]%filter_In. now apply (run_allocations W s Run). }
  destruct (whole_apart (given s j) (size W j)),
    (whole_apart (made W s m (makes W j)) (quota m (makes W j)));
    auto; try apply Sums; unfold work_left in *; try lra.
  apply Qlt_le_trans with 1; [lra|]. apply whole_below_floor; [apply (whole_integer 1)|].
  apply Q.min_glb; lra.
Qed.

Theorem stuck_is_done j : In j (jobs W) -> stuck W s j -> work_left W s j == 0.
Proof.
  intros J Stuck. pose proof (run_within_work W Ordinary s Run) as Within.
  destruct (Qlt_le_dec 0 (work_left W s j)) as [Left|]; [exfalso|specialize (Within j J); lra].
  assert (Spent : sum m in shop W, quota m (makes W j) <= sum m in shop W, made W s m (makes W j)).
  { apply total_le. intros m M. apply Qnot_lt_le. intros C%open_job_has_candidate; auto.
    now rewrite Stuck in C. }
  assert (Part : work_left W s j <= sum k in jobs W | makes W k =? makes W j, work_left W s k).
  { apply (total_member (work_left W s)); [intros k [? _]%filter_In; auto|].
    apply filter_In. now rewrite Pos.eqb_refl. }
  unfold work_left at 2 in Part. rewrite total_minus, <- made_is_given in Part.
  specialize (Cover _ (Items j J)). change (fun j => size W j) with (size W) in Cover. lra.
Qed.
End Roomy.

(** * Every day of a valid envelope is such a day *)

Section Valid.
Variables (P : plan) (y : machine -> product -> day -> Q) (p : product -> day -> Q) (d : day).
Hypotheses (Declared : names_declared P) (Valid : valid P y p) (Day : In d (days P)).

Lemma quota_nonnegative m f : In m (machines P) -> In f (products P) -> 0 <= y m f d.
Proof. intros. now apply (Valid Nonnegative). Qed.

Lemma quota_unusable m f :
  In m (machines P) -> In f (products P) -> can_make P m f d = false -> y m f d == 0.
Proof.
  intros M F Cannot. pose proof (quota_nonnegative m f M F).
  destruct (Qlt_le_dec 0 (y m f d)) as [Can|]; [|lra].
  apply (Valid Compatibility) in Can; congruence.
Qed.

Lemma load_nonnegative m :
  In m (machines P) -> 0 <= sum f in products P, y m f d * unit_time P m f d.
Proof.
  intros M. apply total_nonnegative. intros f F. pose proof (quota_nonnegative m f M F).
  destruct (can_make P m f d) eqn:Can; [apply unit_time_positive in Can; nra|].
  rewrite quota_unusable by easy. lra.
Qed.

Lemma jobs_covered f : In f (products P) -> let W := work_on P y p d in
  sum j in jobs W | makes W j =? f, size W j <= sum m in machines P, y m f d.
Proof.
  intros F W. destruct (Valid Nonnegative) as [Orders Products].
  apply Qle_trans with (ordered P f d + sum g in products P | uses_part P f g, p g d).
  - unfold ordered. cbn [W work_on jobs makes size].
    rewrite !total_filter, total_app, !total_map, total_filter. cbn [planned].
    apply Qplus_le_compat; apply total_le.
    + intros o O. assert (0 <= fulfillment P o d) by now apply Orders.
      destruct (above_zero _), (_ =? _); lra.
    + intros g G. assert (0 <= p g d) by now apply Products. unfold has_part, uses_part.
      destruct (accessory P g); cbn [or_else]; [destruct (above_zero _), (_ =? _)|]; lra.
  - destruct (is_part P f) eqn:Part; [now apply (Valid AccessorySupply)|].
    rewrite (total_zero (fun g => p g d)), Qplus_0_r; [now apply (Valid ProductionCover)|].
    intros g G%filter_In. enough (is_part P f = true) by congruence. apply existsb_exists. eauto.
Qed.
End Valid.

(** Every changeover fits its day, so without downtime none is carried over. *)
Lemma full_time P y p m : valid P y p -> (forall d, downtime P m d == 0) -> In m (machines P) ->
  every d in days P, effective_capacity P m d <= time_for_work P m d.
Proof.
  intros Valid Up M.
  assert (Running : forall d, 0 <= running P m d /\ 3600 * hours P m d <= running P m d).
  { intros d. specialize (Up d). unfold running. extremes. lra. }
  assert (Fits : every d in days P, 0 <= effective_capacity P m d).
  { intros d D. eapply Qle_trans; [|now apply (Valid Capacity)].
    now apply (load_nonnegative P y p). }
  assert (Owed : every d in days P,
    owed P m d == if changes_over P m d then changeover P m d else 0).
  { induction d as [|d IH] using Pos.peano_ind; [reflexivity|]. intros Next.
    assert (D : In d (days P)) by (apply in_up_to; apply in_up_to in Next; lia).
    unfold owed. rewrite day_by_day_next. fold (owed P m).
    destruct (changes_over P m (Pos.succ d)); [easy|]. apply Q.max_l.
    specialize (IH D). specialize (Fits d D). specialize (Running d).
    unfold effective_capacity in Fits. lra. }
  intros d D. specialize (Owed d D). specialize (Running d).
  eapply Qle_trans; [|apply Q.le_max_r]. unfold effective_capacity. lra.
Qed.

Theorem greedy_complete P y p d :
  names_declared P -> valid P y p -> In d (days P) ->
  pooled P = false -> no_split P = false -> (forall m d, downtime P m d == 0) ->
  (whole_units P = true ->
     (forall j, is_whole (planned P p d j)) /\ forall m f, is_whole (y m f d)) ->
  finished (work_on P y p d) (greedy P y p d).
Proof.
  intros Declared Valid D Quotas Splits Up Whole j J.
  destruct (greedy_terminates P y p d) as (Run & _ & Stuck).
  apply (stuck_is_done _ (products P) (fun m f => y m f d)); auto.
  - apply work_on_ordinary.
  - apply up_to_distinct.
  - destruct Declared as [Orders Parts]. intros [o|f] [_ I]%in_jobs; cbn [work_on makes]; [auto|].
    destruct I as [F _], (accessory P f) eqn:Part; cbn; eauto.
  - intros. cbn [work_on limit]. now rewrite Quotas.
  - cbn [work_on route shop]. rewrite Quotas. intros m M f F [?|Zero]%andb_false_iff.
    + now apply (quota_unusable P y p).
    + pose proof (quota_nonnegative P y p d Valid D m f M F).
      now destruct (above_zero_spec (y m f d)); [|lra].
  - cbn [work_on time rate shop]. intros m M. rewrite table_of, (proj2 (among_true _ _) M).
    eapply Qle_trans; [now apply (Valid Capacity)|]. now apply (full_time P y p).
  - intros. now apply jobs_covered.
  - intros [Sizes ?]%Whole. split; intros; [apply Sizes|auto].
Qed.
