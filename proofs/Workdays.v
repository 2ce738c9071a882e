(** The test of a schedule, and what every day of every plan is like. *)

From Coq Require Import FinFun.
From Refinecheck Require Export Validity.

Definition schedule_test (W : workday) (s : list allocation) : bool :=
  (all j in jobs W, given s j ==? size W j) /\?
  (all m in shop W, used W s m <=? time W m) /\?
  (all a in s, let m := machine_of a in let f := makes W (job_of a) in
     is_job W (job_of a) /\? among (shop W) m /\? route W m f /\? above_zero (units a) /\?
     if_stated (limit W m f) (fun quota => made W s m f <=? quota) /\?
     (whole W ->? whole_test (units a)) /\?
     (unsplit W ->? units a ==? size W (job_of a))).

Theorem schedule_test_right W s : schedule_test W s = true <-> executable W s.
Proof.
  change (decides (schedule_test W s) (executable W s)).
  cbv beta zeta delta [schedule_test executable]. same_shape.
Qed.

(** What the theorems about a day need of it. Every day of every plan is ordinary. *)
Record ordinary (W : workday) : Prop := {
  jobs_distinct : NoDup (jobs W);
  shop_distinct : NoDup (shop W);
  size_positive : every j in jobs W, 0 < size W j;
  time_nonnegative : forall m, 0 <= time W m;
  rate_positive : forall m f, route W m f = true -> 0 < rate W m f;
  limit_positive : forall m f quota, route W m f = true -> limit W m f = Some quota -> 0 < quota }.

Lemma unit_time_positive P m f d : can_make P m f d = true -> 0 < unit_time P m f d.
Proof.
  unfold can_make, unit_time.
  assert (H : every k in usable_molds P m f d, 0 < time_with P m f k).
  { intros k [_ [_ ?%above_zero_true]%andb_prop]%filter_In. assumption. }
  destruct (usable_molds P m f d) as [|k others]; [easy|]. intros _. cbn.
  induction others; cbn; [auto with datatypes|].
  apply Q.min_glb_lt; [|apply IHothers; intros ? []]; apply H; cbn; auto.
Qed.

Lemma in_jobs P y p d j : In j (jobs (work_on P y p d)) <->
  0 < planned P p d j /\
  match j with Order o => In o (orders P) | Parts f => In f (products P) /\ has_part P f = true end.
Proof.
  cbn [jobs work_on]. rewrite filter_In, above_zero_true, in_app_iff, !in_map_iff.
  setoid_rewrite filter_In. split.
  - intros [[(? & <- & ?)|(? & <- & ?)] ?]; auto.
  - destruct j; intros []; eauto 6.
Qed.

Lemma work_on_ordinary P y p d : ordinary (work_on P y p d).
Proof.
  split; [| |now intros j []%in_jobs|..]; cbn [work_on jobs shop time route rate limit].
  - apply NoDup_filter. pose proof (up_to_distinct (order_count P)) as H. fold (orders P) in H.
    induction H as [|o l Fresh]; cbn.
    + apply Injective_map_NoDup; [now intros ? ? [=]|]. apply NoDup_filter, up_to_distinct.
    + constructor; [|easy]. rewrite in_app_iff, !in_map_iff.
      intros [(? & ? & ?)|(? & ? & ?)]; congruence.
  - apply up_to_distinct.
  - intros m. rewrite table_of. destruct (among _ _); [apply Q.le_max_l|lra].
  - intros m f [? _]%andb_prop. now apply unit_time_positive.
  - intros m f quota [_ H]%andb_prop. destruct (pooled P); [easy|].
    intros [= <-]. now apply above_zero_true.
Qed.

(** A day with fewer jobs, and otherwise the same, is no harder. *)
Lemma fewer_jobs W V :
  ordinary W -> (every j in jobs V, In j (jobs W) /\ size V j = size W j) ->
  (makes V, shop V, route V, rate V, limit V, time V, whole V, unsplit V) =
  (makes W, shop W, route W, rate W, limit W, time W, whole W, unsplit W) ->
  has_schedule W -> has_schedule V.
Proof.
  intros Ordinary Jobs [= E1 E2 E3 E4 E5 E6 E7 E8] (s & Given & Used & Each).
  exists (filter (fun a => is_job V (job_of a)) s).
  unfold executable, given, used, made in *. rewrite E1, E2, E3, E4, E5, E6, E7, E8.
  split; [|split].
  - intros j I. destruct (Jobs j I) as [J ->]. rewrite <- (Given j J), !total_filter.
    apply total_eq. intros a _. destruct (same_job_spec (job_of a) j) as [->|].
    + apply is_job_true in I. now rewrite I.
    + now destruct (is_job _ _).
  - intros m I. eapply Qle_trans; [|apply (Used m I)]. rewrite !total_filter. apply total_le.
    intros a (_ & _ & Rate%(rate_positive W Ordinary) & ? & _)%Each.
    destruct (is_job _ _), (Pos.eqb_spec (machine_of a) m) as [<-|]; nra.
  - intros a [I J%is_job_true]%filter_In. destruct (Jobs _ J) as [_ ->].
    destruct (Each a I) as (? & ? & ? & ? & Quota & ? & ?). repeat split; auto.
    intros quota L. eapply Qle_trans; [|apply (Quota quota L)]. rewrite !total_filter.
    apply total_le.
    intros b (_ & _ & _ & ? & _)%Each. destruct (is_job _ _), (_ && _); lra.
Qed.
