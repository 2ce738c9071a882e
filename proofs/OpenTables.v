(** Open tables: what holds of the stated values holds whatever fills them, and a certificate over
    their rows leaves no valid values. *)

From Refinecheck Require Export Completeness Linear.

Inductive open_value := Quota (m : machine) (f : product) (d : day)
                      | Produced (f : product) (d : day) | InStock (f : product) (d : day).
Inductive open_row := CapacityRow (m : machine) (d : day) | CoverRow (f : product) (d : day)
                    | SupplyRow (part : product) (d : day) | BalanceRow (f : product) (d : day).
Definition open_certificate := list (proof_step open_value open_row).

Definition open_code (v : open_value) : list positive :=
  match v with Quota m f d => [d; f; m; m] | Produced f d => [d; f] | InStock f d => [d; f; f] end.

Section Rows.
Variable P : plan.

Definition less_supply f d : terms open_value :=
  if production_open P /\? negb (in_lead P d)
  then map (fun m => (Quota m f d, -1)) (filter (fun m => can_make P m f d) (machines P)) else [].
Definition spare f d : Q := (sum m in machines P, stated_quotas P m f d) - ordered P f d.
Definition users part : list product := filter (uses_part P part) (products P).
Definition drawn part d : terms open_value :=
  if accessories_open P then map (fun f => (Produced f d, 1)) (users part) else [].
Definition first_after_lead (d : day) : bool := (d =? 1) || in_lead P (Pos.pred d).

Definition open_rows (n : open_row) : option (row open_value) :=
  let exists_if (condition : bool) r := if condition then Some r else None in
  let working d := among (days P) d /\? negb (in_lead P d) in
  match n with
  | CapacityRow m d => exists_if (production_open P /\? among (machines P) m /\? working d)
      (map (fun f => (Quota m f d, unit_time P m f d))
           (filter (fun f => can_make P m f d) (products P)),
       effective_capacity P m d)
  | CoverRow f d =>
      exists_if (among (products P) f /\? among (days P) d) (less_supply f d, spare f d)
  | SupplyRow part d => exists_if (among (products P) part /\? is_part P part /\? working d)
      (less_supply part d ++ drawn part d,
       spare part d - sum f in users part, stated_produced P f d)
  | BalanceRow f d =>
      exists_if (accessories_open P /\? among (products P) f /\? has_part P f /\? working d)
      ((InStock f d, 1) :: (Produced f d, -1) ::
         (if first_after_lead d then [] else [(InStock f (Pos.pred d), -1)]),
       (if first_after_lead d then initial_accessories P f else 0)
         - accessory_per_unit P f * ordered P f d)
  end.

Definition conflict_test : open_certificate -> bool :=
  refutes (fun u v => compare_codes (open_code u) (open_code v)) open_rows (fun _ => false).

(** * Valid values are a solution of the rows *)

Section Solution.
Variables (some_y : machine -> product -> day -> Q) (some_p : product -> day -> Q).
Let y := quotas_with P some_y.
Let p := produced_with P some_p.
Hypothesis Valid : valid P y p.

Definition filled (v : open_value) : Q :=
  Qmax 0 match v with
           Quota m f d => y m f d | Produced f d => p f d | InStock f d => stock P p f d end.

Lemma filled_quota m f d : In m (machines P) -> In f (products P) -> In d (days P) ->
  (if can_make P m f d then filled (Quota m f d) else 0) == y m f d.
Proof.
  intros M F D. destruct (can_make P m f d) eqn:Can.
  - now apply Q.max_r, (quota_nonnegative P y p).
  - symmetry. now apply (quota_unusable P y p).
Qed.

Lemma filled_produced f d : In f (products P) -> In d (days P) -> filled (Produced f d) == p f d.
Proof. intros F D. apply Q.max_r. now apply (proj2 (Valid Nonnegative)). Qed.

Lemma filled_stock f d :
  In f (products P) -> In d (days P) -> filled (InStock f d) == stock P p f d.
Proof. intros F D. apply Q.max_r. now apply (Valid Inventory). Qed.

Lemma less_supply_value f d : In f (products P) -> In d (days P) ->
  value filled (less_supply f d) - spare f d == ordered P f d - sum m in machines P, y m f d.
Proof.
  intros F D. unfold less_supply, spare, production_open, stated_quotas.
  assert (Empty : value filled [] == 0) by reflexivity.
  destruct (production P) eqn:Stated.
  { unfold y, quotas_with. rewrite Stated. cbn [or_else]. lra. }
  unfold quotas_with at 1. rewrite Stated. cbn [or_else]. rewrite (total_zero (fun _ => 0)) by easy.
  destruct (in_lead P d) eqn:Lead; cbn [negb].
  - rewrite total_zero; [lra|]. intros m M. now apply (Valid MaterialLead).
  - rewrite (value_map filled (fun m => Quota m f d) (fun _ => -1)), total_scale, total_filter.
    rewrite (total_eq _ (fun m => y m f d)); [lra|]. intros. now apply filled_quota.
Qed.

Lemma drawn_value part d : In d (days P) ->
  value filled (drawn part d) + (sum f in users part, stated_produced P f d) ==
  sum f in users part, p f d.
Proof.
  intros D. unfold drawn, accessories_open, stated_produced. destruct (accessories P) eqn:Stated.
  - unfold p, produced_with. rewrite Stated. apply Qplus_0_l.
  - unfold produced_with at 1. rewrite Stated. cbn [or_else].
    rewrite (total_zero (fun _ => 0)), Qplus_0_r,
      (value_map filled (fun f => Produced f d) (fun _ => 1)) by easy.
    apply total_eq. intros f [F _]%filter_In. rewrite filled_produced by easy. lra.
Qed.

Lemma stock_moves f d : stock P p f d ==
  (if d =? 1 then initial_accessories P f else stock P p f (Pos.pred d))
  + p f d - accessory_per_unit P f * ordered P f d.
Proof.
  destruct (Pos.eqb_spec d 1) as [->|Later]; [apply Qred_correct|].
  rewrite <- (Pos.succ_pred d Later) at 1. unfold stock at 1.
  now rewrite day_by_day_next, Qred_correct, (Pos.succ_pred d Later).
Qed.

Lemma day_before d : In d (days P) -> In (Pos.pred d) (days P).
Proof. unfold days. rewrite !in_up_to. lia. Qed.

Lemma stock_in_lead f : In f (products P) -> has_part P f = true ->
  every d in days P, in_lead P d = true -> stock P p f d == initial_accessories P f.
Proof.
  intros F Part d. induction d as [|d IH] using Pos.peano_ind; intros D Lead;
    destruct (Valid MaterialLead _ D Lead) as [Orders Products]; rewrite stock_moves;
    rewrite (proj1 (Products f F) Part); unfold ordered;
    (rewrite total_zero by (intros o [? _]%filter_In; auto)); [cbn; lra|].
  apply day_before in D. rewrite Pos.pred_succ in *. destruct (_ =? 1); [lra|].
  rewrite IH; [lra|easy|]. unfold in_lead in *. rewrite Z.leb_le in *. lia.
Qed.

Lemma open_rows_satisfied n r : open_rows n = Some r -> satisfied filled r.
Proof.
  destruct n as [m d|f d|part d|f d]; cbn [open_rows];
    repeat match goal with
      |- (if ?a /\? _ then _ else _) = _ -> _ => destruct a eqn:?; [|discriminate] end;
    (match goal with |- (if ?a then _ else _) = _ -> _ => destruct a eqn:?; [|discriminate] end);
    intros [= <-]; unfold satisfied; cbn [fst snd]; rewrite among_true in *.
  - eapply Qle_trans; [|now apply (Valid Capacity)].
    rewrite (value_map filled (fun f => Quota m f d)), total_filter. apply total_le. intros f F.
    rewrite <- (filled_quota m f d) by easy. destruct (can_make P m f d); lra.
  - assert (ordered P f d <= sum m in machines P, y m f d) by now apply (Valid ProductionCover).
    pose proof (less_supply_value f d ltac:(easy) ltac:(easy)). lra.
  - assert (ordered P part d + (sum f in users part, p f d) <= sum m in machines P, y m part d)
      by now apply (Valid AccessorySupply).
    pose proof (less_supply_value part d ltac:(easy) ltac:(easy)).
    pose proof (drawn_value part d ltac:(easy)). rewrite value_app. lra.
  - assert (Empty : value filled [] == 0) by reflexivity.
    rewrite !value_cons, filled_stock, filled_produced, stock_moves by easy.
    unfold first_after_lead.
    destruct (d =? 1); cbn [orb]; [lra|]. destruct (in_lead P (Pos.pred d)) eqn:Lead.
    + rewrite stock_in_lead by auto using day_before. lra.
    + rewrite value_cons, filled_stock by auto using day_before. lra.
Qed.

(** * What fails on the stated values fails on any *)

Lemma stated_or_zero :
  (stated_quotas P = y \/ stated_quotas P = fun _ _ _ => 0) /\
  (stated_produced P = p \/ stated_produced P = fun _ _ => 0).
Proof.
  unfold stated_quotas, stated_produced, y, p, quotas_with, produced_with.
  destruct (production P), (accessories P); auto.
Qed.

Theorem valid_keeps_stated_rules : stated_rules_hold P.
Proof.
  intros r Stated. pose proof (Valid r) as H. destruct stated_or_zero as [Y Q].
  destruct r; try exact H; cbn [needs_open_table] in Stated.
  - destruct H as [Orders Products]. split; [easy|]. intros f F d D.
    destruct (Products f F d D) as (? & ? & ?), Y as [->| ->], Q as [->| ->]; now repeat split.
  - destruct Y as [->| ->]; easy.
  - destruct Y as [->| ->]; [easy|]. intros m M d D. rewrite total_zero by (intros; lra).
    eapply Qle_trans; [|now apply H]. now apply (load_nonnegative P y p).
  - unfold production_open, stated_quotas, y, quotas_with in *. now destruct (production P).
  - unfold accessories_open, stated_produced, p, produced_with in *. now destruct (accessories P).
  - unfold production_open, accessories_open, stated_quotas, stated_produced, y, p, quotas_with,
      produced_with in *.
    now destruct (production P), (accessories P).
  - intros d D Lead. destruct (H d D Lead) as [Orders Products]. split; [easy|]. intros f F.
    destruct (Products f F), Y as [->| ->], Q as [->| ->]; now split.
Qed.
End Solution.

Theorem conflict_test_sound proof : conflict_test proof = true ->
  forall y p, ~ valid P (quotas_with P y) (produced_with P p).
Proof.
  intros H y p Valid. revert H. apply no_solution with (x := filled y p).
  - intros [] [] [=]%equal_codes; congruence.
  - intros. apply Q.le_max_l.
  - easy.
  - now apply open_rows_satisfied.
Qed.

(** Filling an open table only adds work. *)
Theorem stated_work_first y p d :
  has_schedule (work_on P (quotas_with P y) (produced_with P p) d) ->
  has_schedule (work_on P (stated_quotas P) (stated_produced P) d).
Proof.
  apply fewer_jobs; [apply work_on_ordinary| |].
  - intros j. rewrite !in_jobs. cbn [work_on size]. unfold stated_produced, produced_with.
    destruct j, (accessories P); cbn [planned or_else]; try tauto. now intros [].
  - cbn [work_on makes shop route rate limit time whole unsplit].
    unfold pooled, production_open, stated_quotas, quotas_with.
    destruct (production P); [reflexivity|]. now rewrite orb_true_r.
Qed.
End Rows.
