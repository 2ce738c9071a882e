(** The rows of a day, and that a certificate over them leaves the day no schedule. *)

From Refinecheck Require Export Workdays Linear.

Inductive take := Take (j : job) (m : machine).
Inductive day_row := WorkRow (j : job) | NoExtraRow (j : job) | QuotaRow (m : machine) (f : product)
                   | TimeRow (m : machine).
Definition day_certificate := list (proof_step take day_row).

Definition take_code (v : take) : list positive :=
  match v with Take (Order o) m => [m; o] | Take (Parts f) m => [m; f; 1%positive] end.

Section Rows.
Variable W : workday.

(** Under --no-split a variable counts its job as one lot. *)
Definition lot j : Q := if unsplit W then size W j else 1.
Definition lots j : Q := if unsplit W then 1 else size W j.
Definition has_take j m : bool := route W m (makes W j) /\? (whole W ->? whole_test (lot j)).

Definition takes_of j : terms take := map (fun m => (Take j m, 1)) (filter (has_take j) (shop W)).
Definition takes_on m (counts : job -> bool) (per_unit : job -> Q) : terms take :=
  map (fun j => (Take j m, per_unit j * lot j))
    (filter (fun j => counts j /\? has_take j m) (jobs W)).

Definition unless_empty (t : terms take) (bound : Q) : option (row take) :=
  match t with [] => None | _ => Some (t, bound) end.

Definition day_rows (n : day_row) : option (row take) :=
  match n with
  | WorkRow j =>
      if is_job W j then Some (with_coefficients (Qmult (-1)) (takes_of j), - lots j) else None
  | NoExtraRow j => if is_job W j then Some (takes_of j, lots j) else None
  | QuotaRow m f =>
      match among (shop W) m /\? route W m f, limit W m f with
      | true, Some quota => unless_empty (takes_on m (fun j => makes W j =? f) (fun _ => 1)) quota
      | _, _ => None
      end
  | TimeRow m =>
      if among (shop W) m
      then unless_empty (takes_on m (fun _ => true) (fun j => rate W m (makes W j))) (time W m)
      else None
  end.

Definition integer_take (v : take) : bool :=
  let (j, m) := v in unsplit W || whole W /\? is_job W j /\? among (shop W) m /\? has_take j m.

Definition certificate_test : day_certificate -> bool :=
  refutes (fun u v => compare_codes (take_code u) (take_code v)) day_rows integer_take.

(** * A schedule is a solution of the rows *)

Hypothesis Ordinary : ordinary W.

Section Solution.
Variable s : list allocation.
Hypothesis Runs : executable W s.

Definition each_allocation := proj2 (proj2 Runs).

Definition taken (v : take) : Q :=
  let (j, m) := v in
  sum a in s | same_job (job_of a) j && (machine_of a =? m), units a * / lot (job_of a).

Lemma lot_positive j : In j (jobs W) -> 0 < lot j.
Proof. intros ?%(size_positive W Ordinary). unfold lot. destruct (unsplit W); lra. Qed.

Lemma allocation_has_take a : In a s -> has_take (job_of a) (machine_of a) = true.
Proof.
  intros (_ & _ & Route & _ & _ & Whole & Unsplit)%each_allocation. unfold has_take, lot.
  rewrite Route.
  destruct (whole W), (unsplit W); auto. apply whole_test_true. eauto using whole_eq.
Qed.

Lemma taken_units j m : (if has_take j m then lot j * taken (Take j m) else 0) ==
  sum a in s | same_job (job_of a) j && (machine_of a =? m), units a.
Proof.
  destruct (has_take j m) eqn:Has;
    [unfold taken; rewrite <- total_scale; apply total_eq|symmetry; apply total_zero];
    intros a [I [Job <-%Pos.eqb_eq]%andb_prop]%filter_In;
    destruct (same_job_spec (job_of a) j) as [<-|]; try easy.
  - destruct (each_allocation a I) as [?%lot_positive _]. field. lra.
  - now rewrite allocation_has_take in Has.
Qed.

Lemma takes_of_value j : In j (jobs W) -> value taken (takes_of j) == lots j.
Proof.
  intros J. pose proof (lot_positive j J). apply (Qmult_inj_l _ _ (lot j)); [lra|].
  transitivity (given s j).
  2: { rewrite (proj1 Runs j J). unfold lot, lots. destruct (unsplit W); lra. }
  unfold takes_of, given.
  rewrite (value_map taken (Take j) (fun _ => 1)), <- total_scale, total_filter.
  rewrite <- (total_groups Pos.eqb machine_of _ (shop W) (filter _ s) Pos.eqb_spec).
  - apply total_eq. intros m _. transitivity (if has_take j m then lot j * taken (Take j m) else 0).
    + destruct (has_take j m); lra.
    + rewrite taken_units, !total_filter. apply total_eq. intros a _. now destruct (same_job _ _).
  - apply Ordinary.
  - intros a [I _]%filter_In. now apply each_allocation.
Qed.

Lemma takes_on_value m counts per_unit : value taken (takes_on m counts per_unit) ==
  sum a in s | (machine_of a =? m) && counts (job_of a), units a * per_unit (job_of a).
Proof.
  unfold takes_on. rewrite (value_map taken (fun j => Take j m)), total_filter.
  rewrite <- (total_groups same_job job_of _ (jobs W) (filter _ s) same_job_spec).
  - apply total_eq. intros j _.
    transitivity ((if counts j then per_unit j else 0) *
                  if has_take j m then lot j * taken (Take j m) else 0).
    + destruct (counts j), (has_take j m); lra.
    + rewrite taken_units, <- total_scale, !total_filter. apply total_eq. intros a _.
      destruct (same_job_spec (job_of a) j) as [<-|], (machine_of a =? m), (counts (job_of a)); cbn;
        lra.
  - apply Ordinary.
  - intros a [I _]%filter_In. now apply each_allocation.
Qed.

Lemma made_within m f quota :
  route W m f = true -> limit W m f = Some quota -> made W s m f <= quota.
Proof.
  intros Route Limit.
  destruct (find (fun a => (machine_of a =? m) && (makes W (job_of a) =? f)) s) as [a|] eqn:E.
  - apply find_some in E as [I [<-%Pos.eqb_eq <-%Pos.eqb_eq]%andb_prop].
    now apply each_allocation.
  - unfold made. rewrite total_zero; [eapply Qlt_le_weak, limit_positive; eauto|].
    intros a [I C]%filter_In. now rewrite (find_none _ _ E a I) in C.
Qed.

Lemma day_rows_satisfied n r : day_rows n = Some r -> satisfied taken r.
Proof.
  assert (Kept : forall t bound,
    unless_empty t bound = Some r -> value taken t <= bound -> satisfied taken r).
  { intros [|] ? [= <-]. easy. }
  destruct n as [j|j|m f|m]; cbn [day_rows].
  1, 2: destruct (is_job W j) eqn:J; [|easy]; apply is_job_true in J; intros [= <-];
    unfold satisfied; cbn [fst snd]; rewrite ?value_scaled, (takes_of_value j J); lra.
  - destruct (among _ m), (route W m f) eqn:Route, (limit W m f) eqn:Limit; try easy.
    intros H. apply (Kept _ _ H). rewrite takes_on_value.
    eapply Qle_trans; [|now apply (made_within m f)]. apply total_le. intros. lra.
  - destruct (among _ m) eqn:M; [|easy]. intros H. apply (Kept _ _ H). rewrite takes_on_value.
    rewrite (filter_ext _ (fun a => machine_of a =? m)) by (intros; apply andb_true_r).
    now apply Runs, among_true.
Qed.

Lemma taken_nonnegative v : 0 <= taken v.
Proof.
  destruct v. apply total_nonnegative.
  intros a [(?%lot_positive%Qinv_lt_0_compat & _ & _ & ? & _)%each_allocation _]%filter_In. nra.
Qed.

Lemma taken_whole v : integer_take v = true -> is_whole (taken v).
Proof.
  destruct v as [j m]. cbn [integer_take]. destruct (unsplit W || whole W) eqn:E; [intros _|easy].
  apply total_whole.
  intros a [(_ & _ & _ & ? & _ & Whole & Unsplit)%each_allocation _]%filter_In. unfold lot.
  destruct (unsplit W).
  - apply (whole_eq 1); [|apply (whole_integer 1)]. rewrite <- Unsplit by easy. field. lra.
  - apply (whole_eq (units a)); [field|auto].
Qed.
End Solution.

Theorem certificate_test_sound proof : certificate_test proof = true -> ~ has_schedule W.
Proof.
  intros H [s Runs]. revert H. apply no_solution with (x := taken s).
  - intros [[] ?] [[] ?] [=]%equal_codes; congruence.
  - now apply taken_nonnegative.
  - now apply taken_whole.
  - now apply day_rows_satisfied.
Qed.
End Rows.
