(** How bad a gap can be. Where work can be divided, the greedy rule places at least 1 / (1 + rho)
    of the most that can be placed, under any downtime, with quotas or pooled. No better share holds. *)

From Refinecheck Require Export Greedy.

(** A schedule that may leave work undone. *)
Definition placeable (W : workday) (s : list allocation) : Prop :=
  (every j in jobs W, given s j <= size W j) /\
  (every m in shop W, used W s m <= time W m) /\
  (every a in s, let m := machine_of a in let f := makes W (job_of a) in
     In (job_of a) (jobs W) /\ In m (shop W) /\ route W m f = true /\ 0 < units a /\
     forall quota, limit W m f = Some quota -> made W s m f <= quota).

Definition placed (s : list allocation) : Q := total units s.

(** On no machine does one of the day's products take over [rho] times as long as another. *)
Definition ratio_within (W : workday) (rho : Q) : Prop :=
  every m in shop W, every j in jobs W, every k in jobs W,
    route W m (makes W j) = true -> route W m (makes W k) = true ->
    rate W m (makes W j) <= rho * rate W m (makes W k).

Lemma executable_placeable W s : executable W s -> placeable W s.
Proof.
  intros (Work & Time & Each). split; [|split; [easy|]].
  - intros j ->%Work. lra.
  - intros a ?%Each. cbn in *. tauto.
Qed.

Section Bound.
Variables (W : workday) (rho : Q).
Hypothesis Ordinary : ordinary W.

Lemma run_placeable s : run W s -> placeable W s.
Proof.
  intros Run. split; [|split].
  - intros j ?%(run_within_work W Ordinary s Run). unfold work_left in *. lra.
  - intros m _. pose proof (run_within_time W Ordinary s Run m). unfold time_left in *. lra.
  - intros a (? & ? & ? & ? & _)%(run_allocations W s Run). repeat split; auto.
    intros. now apply run_within_quota.
Qed.

Let items := nodup Pos.eq_dec (map (makes W) (jobs W)).
Let on (s : list allocation) m : Q := sum a in s | machine_of a =? m, units a.
Let of_product (s : list allocation) f : Q := sum a in s | makes W (job_of a) =? f, units a.

(** * Ways to add up a placement *)

Section Sums.
Variable s : list allocation.
Hypothesis Placeable : placeable W s.

Lemma part_nonnegative c : 0 <= sum a in s | c a, units a.
Proof. apply total_nonnegative. intros a [?%Placeable _]%filter_In. cbn in *. lra. Qed.

Lemma by_machine c :
  sum m in shop W, (sum a in s | (machine_of a =? m) && c a, units a) == sum a in s | c a, units a.
Proof.
  rewrite <- (total_groups Pos.eqb machine_of units (shop W) (filter _ s) Pos.eqb_spec).
  - apply total_eq. intros m _. rewrite !total_filter. apply total_eq. intros a _.
    now destruct (machine_of a =? m), (c a).
  - apply Ordinary.
  - now intros a [?%Placeable _]%filter_In.
Qed.

Lemma by_product (value : allocation -> Q) :
  sum f in items, (sum a in s | makes W (job_of a) =? f, value a) == total value s.
Proof.
  apply (total_groups Pos.eqb (fun a => makes W (job_of a))); [apply Pos.eqb_spec|apply NoDup_nodup|].
  intros a ?%Placeable. now apply nodup_In, in_map.
Qed.

Lemma by_job f : sum j in jobs W | makes W j =? f, given s j == of_product s f.
Proof.
  unfold of_product.
  rewrite <- (total_groups same_job job_of units (jobs W) (filter _ s) same_job_spec).
  - rewrite total_filter. apply total_eq. intros j _. unfold given.
    destruct (makes W j =? f) eqn:E; rewrite !total_filter; [apply total_eq|symmetry; apply total_zero];
      intros a _; destruct (same_job_spec (job_of a) j) as [->|]; rewrite ?E; try easy;
      now destruct (makes W (job_of a) =? f).
  - apply Ordinary.
  - now intros a [?%Placeable _]%filter_In.
Qed.

(** What is on some of the machines, product by product and machine by machine. *)
Lemma on_some (chosen : machine -> bool) :
  sum f in items, (sum m in shop W | chosen m, made W s m f) == sum m in shop W | chosen m, on s m.
Proof.
  induction (filter (fun m => chosen m) (shop W)) as [|m l IH]; [now apply total_zero|].
  transitivity (sum f in items, (made W s m f + sum n in l, made W s n f)).
  { apply total_eq. intros. apply (total_cons (fun n => made W s n a)). }
  rewrite total_plus, IH, total_cons. apply Qplus_inj_r. unfold on.
  rewrite total_filter, <- by_product. apply total_eq. intros f _. unfold made.
  rewrite !total_filter. apply total_eq. intros a _.
  now destruct (machine_of a =? m), (makes W (job_of a) =? f).
Qed.
End Sums.

(** * The greedy rule's last state [s], against any placement [best] *)

Variables s best : list allocation.
Hypotheses
  (Fractions : whole W = false) (Splits : unsplit W = false)
  (Rho : 0 <= rho) (Ratio : ratio_within W rho)
  (Run : run W s) (Stuck : every j in jobs W, stuck W s j) (Best : placeable W best).

Let full m : bool := negb (above_zero (time_left W s m)).
Let Greedy := run_placeable s Run.

(** A job with work left has every route either out of quota or on a full machine. *)
Lemma out_of_quota j m : In j (jobs W) -> In m (shop W) -> 0 < work_left W s j ->
  0 < time_left W s m -> made W best m (makes W j) <= made W s m (makes W j).
Proof.
  intros J M Left Time.
  destruct (filter (fun a => (machine_of a =? m) && (makes W (job_of a) =? makes W j)) best)
    as [|a others] eqn:There.
  { unfold made at 1. rewrite There, total_nil. now apply part_nonnegative. }
  pose proof (in_eq a others) as A. rewrite <- There in A.
  apply filter_In in A as [A%Best [Same%Pos.eqb_eq Product%Pos.eqb_eq]%andb_prop].
  cbn in A. rewrite Same, Product in A. destruct A as (_ & _ & Route & _ & Quota).
  apply Qnot_lt_le. intros Less.
  enough (C : candidate W s j m = true) by now rewrite (Stuck j J m M) in C.
  apply candidate_true. rewrite Splits. repeat split; try easy.
  unfold amount, rounded, room. rewrite Fractions. apply Q.min_glb_lt; [easy|].
  assert (0 < time_left W s m / rate W m (makes W j)).
  { apply Qlt_shift_div_l; [now apply Ordinary|lra]. }
  destruct (limit W m (makes W j)) as [quota|]; [|easy].
  specialize (Quota quota eq_refl). apply Q.min_glb_lt; lra.
Qed.

(** So whatever [best] makes of a product beyond the greedy rule is on full machines. *)
Lemma extra_is_on_full f :
  of_product best f <= of_product s f + sum m in shop W | full m, made W best m f.
Proof.
  destruct (existsb (fun j => (makes W j =? f) && above_zero (work_left W s j)) (jobs W)) eqn:Open.
  - apply existsb_exists in Open as (j & J & [<-%Pos.eqb_eq Left%above_zero_true]%andb_prop).
    unfold of_product. rewrite <- (by_machine best Best), <- (by_machine s Greedy).
    rewrite (total_filter (fun m => made W best m _)), <- total_plus. apply total_le. intros m M.
    fold (made W best m (makes W j)) (made W s m (makes W j)).
    assert (0 <= made W s m (makes W j)) by now apply part_nonnegative.
    unfold full. destruct (above_zero_spec (time_left W s m)) as [Time|]; cbn; [|lra].
    pose proof (out_of_quota j m J M Left Time). lra.
  - assert (0 <= sum m in shop W | full m, made W best m f).
    { apply total_nonnegative. intros. now apply part_nonnegative. }
    enough (of_product best f <= of_product s f) by lra.
    rewrite <- !by_job by easy. apply total_le. intros j [J F]%filter_In.
    pose proof (proj1 Best j J). apply Qnot_lt_le. intros Less.
    apply not_true_iff_false in Open. apply Open, existsb_exists. exists j.
    rewrite F. split; [easy|]. apply above_zero_true. unfold work_left. lra.
Qed.

(** A full machine holds at least 1 / rho of the units that could be put on it. *)
Lemma full_holds m : In m (shop W) -> time_left W s m <= 0 -> on best m <= rho * on s m.
Proof.
  intros M Full. unfold time_left in Full. pose proof (proj1 (proj2 Best) m M) as Fits.
  assert (Held : 0 <= rho * on s m) by (apply Qmult_le_0_compat; [|apply part_nonnegative]; easy).
  set (there := filter (fun a => machine_of a =? m) best).
  assert (Each : every a in there, let t := rate W m (makes W (job_of a)) in
                 0 < units a /\ 0 < t /\ time W m <= rho * t * on s m).
  { intros a [(J & _ & Route & ? & _)%Best Same%Pos.eqb_eq]%filter_In. rewrite Same in Route.
    repeat split; [easy|now apply Ordinary|]. apply Qle_trans with (used W s m); [lra|].
    unfold on. rewrite <- total_scale. apply total_le.
    intros b [(K & _ & Other & ? & _)%Greedy Here%Pos.eqb_eq]%filter_In. rewrite Here in Other.
    pose proof (Ratio m M _ K _ J Other Route). nra. }
  destruct (Qlt_le_dec 0 (time W m)) as [Some|None].
  - enough (time W m * on best m <= rho * on s m * used W best m) by nra.
    unfold on at 1, used. rewrite <- !total_scale. apply total_le. intros a ?%Each. cbn in *. nra.
  - unfold on at 1. rewrite total_zero; [easy|]. intros a A. exfalso.
    assert (units a * rate W m (makes W (job_of a)) <= used W best m).
    { apply (total_member (fun a => units a * rate W m (makes W (job_of a)))), A.
      intros b ?%Each. cbn in *. nra. }
    destruct (Each a A) as (? & ? & _). nra.
Qed.

Theorem run_places_its_share : placed best <= (1 + rho) * placed s.
Proof.
  assert (Extra : placed best <= placed s + sum m in shop W | full m, on best m).
  { unfold placed. rewrite <- (by_product best Best), <- (by_product s Greedy), <- on_some by easy.
    rewrite <- total_plus. apply total_le. intros f _. apply extra_is_on_full. }
  enough (sum m in shop W | full m, on best m <= rho * placed s) by lra.
  unfold placed. rewrite <- (total_groups Pos.eqb machine_of units (shop W) s Pos.eqb_spec).
  - rewrite total_filter, <- total_scale. apply total_le. intros m M. unfold full.
    destruct (above_zero_spec (time_left W s m)); cbn; [|now apply full_holds].
    now apply Qmult_le_0_compat, part_nonnegative.
  - apply Ordinary.
  - now intros a ?%Greedy.
Qed.
End Bound.

(** The plan need not be valid. *)
Theorem greedy_bound P y p d rho best : let W := work_on P y p d in
  whole_units P = false -> no_split P = false -> 0 <= rho -> ratio_within W rho ->
  placeable W best -> placed best <= (1 + rho) * placed (greedy P y p d).
Proof.
  intros. destruct (greedy_terminates P y p d) as (? & _ & ?).
  apply (run_places_its_share W); auto. apply work_on_ordinary.
Qed.

(** * The bound is tight, for every rho, pooled or not *)

Section Tight.
Variables (rho : Q) (is_pooled : bool).
Hypothesis Rho : 1 <= rho.

(** Order 1 is for one slow unit, and fills either machine. Order 2 is for [rho] fast units, which
    only machine 1 can make. The quotas fit the day if machine 1 has lost half of it. *)
Definition worst_day : workday := {|
  jobs := [Order 1; Order 2];
  size := fun j => if same_job j (Order 1) then 1 else rho;
  makes := fun j => if same_job j (Order 1) then 1%positive else 2%positive;
  shop := [1; 2]%positive;
  route := fun m f => (m =? 1) || (f =? 1);
  rate := fun _ f => if f =? 1 then rho else 1;
  limit := fun _ f => if is_pooled then None else Some (if f =? 1 then 1 else rho);
  time := fun _ => rho; whole := false; unsplit := false |}.

Let W := worst_day.
Let schedule := [give (Order 1) 2 1; give (Order 2) 1 rho].

Ltac add_up := unfold work_left, time_left, given, used, made, placed;
  cbn -[Qmult Qplus Qminus Qdiv amount]; rewrite ?total_cons, ?total_nil;
  cbn -[Qmult Qplus Qminus Qdiv amount]; rewrite ?Qred_correct.

Lemma worst_ordinary : ordinary W.
Proof.
  split; cbn [W worst_day jobs shop size time route rate limit].
  1, 2: repeat constructor; cbn; intuition congruence.
  - intros j _. destruct (same_job _ _); lra.
  - intros. lra.
  - intros m f _. destruct (f =? 1); lra.
  - intros m f quota _. destruct is_pooled; [easy|]. destruct (f =? 1); intros [= <-]; lra.
Qed.

Lemma first_amount m : amount W [] (Order 1) m == 1.
Proof.
  assert (1 <= room W [] m 1).
  { apply (room_for W worst_ordinary); [apply orb_true_r|]. add_up. split; [lra|].
    destruct is_pooled; [easy|]. intros quota [= <-]. lra. }
  assert (work_left W [] (Order 1) == 1) by (add_up; lra).
  change (Qmin (work_left W [] (Order 1)) (room W [] m 1) == 1). extremes. lra.
Qed.

Lemma worst_greedy : greedy_in W (fun _ _ => false) (jobs W) = step W [] (Order 1) 1.
Proof.
  set (s := step W [] (Order 1) 1).
  assert (First : choose W (fun _ _ => false) [] (Order 1) = Some 1%positive).
  { assert (C : forall m, candidate W [] (Order 1) m = true).
    { intros m. apply candidate_true. rewrite first_amount. repeat split; [apply orb_true_r|easy]. }
    unfold choose. cbn [W worst_day shop filter]. rewrite !C. cbn [fold_left]. unfold better.
    destruct (above_zero_spec (time_left W [] 2 - time_left W [] 1)) as [More|]; [|easy].
    exfalso. revert More. add_up. lra. }
  assert (Rest : every j in jobs W, forall fuel, place W (fun _ _ => false) fuel s j = s).
  { intros j J [|fuel]; [easy|]. cbn [place]. pose proof (choose_right W (fun _ _ => false) s j) as C.
    destruct (choose _ _ s j) as [m|]; [exfalso|easy].
    destruct C as [M (Route & Some & _)%candidate_true].
    destruct (amount_within W s j m) as [Work [Time _]%(room_for W worst_ordinary _ _ _ _ Route)].
    generalize dependent (amount W s j m). intros x.
    destruct J as [<-|[<-|[]]], M as [<-|[<-|[]]]; try easy;
      subst s; add_up; rewrite ?first_amount; nra. }
  unfold greedy_in. change (jobs W) with [Order 1; Order 2]. cbn [fold_left].
  change (most_steps W) with (S 4) at 2. generalize 4%nat. intros fuel. cbn [place].
  rewrite First. fold s. rewrite !Rest; cbn; auto.
Qed.

Theorem greedy_bound_tight :
  ordinary W /\ ratio_within W rho /\ exists best, executable W best /\
    placed best == 1 + rho /\ placed (greedy_in W (fun _ _ => false) (jobs W)) == 1.
Proof.
  split; [apply worst_ordinary|split].
  { intros m _ j _ k _ _ _. cbn [W worst_day rate]. destruct (_ =? 1), (_ =? 1); nra. }
  exists schedule. rewrite worst_greedy. split; [split; [|split]|split].
  - intros j [<-|[<-|[]]]; add_up; lra.
  - intros m [<-|[<-|[]]]; add_up; lra.
  - intros a [<-|[<-|[]]]; repeat split; try easy; try (cbn; auto; lra);
      intros quota; add_up; (destruct is_pooled; [easy|]); intros [= <-]; lra.
  - unfold schedule. add_up. lra.
  - unfold step. add_up. rewrite first_amount. lra.
Qed.
End Tight.
