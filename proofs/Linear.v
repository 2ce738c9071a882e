(** The proof rules of specs/certificates.md, for any rows over variables that are not negative. *)

From Coq Require Import FMapPositive.
From Refinecheck Require Export Validity.

Section Rules.
Context {variable name : Type}.

Definition terms := list (variable * Q).
Definition row := (terms * Q)%type.  (* terms <= bound *)

(** A row of the model, or the row that a step made. Steps are numbered from 0. *)
Inductive citation := Row (n : name) | Made (step : N).
Inductive proof_step :=
| Farkas (weights : list (citation * Q))
| Round (weights : list (citation * Q))
| Branch (sides : terms) (at_most : Q).

Variables (compare : variable -> variable -> comparison)
          (model : name -> option row) (integer : variable -> bool).

Definition with_coefficients (change : Q -> Q) : terms -> terms :=
  map (fun e => (fst e, change (snd e))).

(** * Adding up like terms, by merge sort *)

Fixpoint merge (a : terms) : terms -> terms :=
  fix with_a b :=
    match a, b with
    | [], _ => b
    | _, [] => a
    | (u, c) :: a', (v, e) :: b' =>
        match compare u v with
        | Lt => (u, c) :: merge a' b
        | Eq => (u, Qred (c + e)) :: merge a' b'
        | Gt => (v, e) :: with_a b'
        end
    end.

Fixpoint merge_pairs (l : list terms) : list terms :=
  match l with a :: b :: rest => merge a b :: merge_pairs rest | _ => l end.

Fixpoint merge_all (rounds : nat) (l : list terms) : terms :=
  match rounds, l with
  | S rounds, _ :: _ :: _ => merge_all rounds (merge_pairs l)
  | _, _ => concat l
  end.

Definition collected (t : terms) : terms :=
  filter (fun e => negb (snd e ==? 0)) (merge_all 64 (map (fun e => [e]) t)).

(** * Checking a proof *)

Definition case := PositiveMap.t row.  (* the rows that steps made, and that hold in this case *)

Definition cited (here : case) (c : citation) : option row :=
  match c with Row n => model n | Made step => PositiveMap.find (N.succ_pos step) here end.

Fixpoint weighted (here : case) (weights : list (citation * Q)) : option row :=
  match weights with
  | [] => Some ([], 0)
  | (c, w) :: others =>
      match 0 <=? w, cited here c, weighted here others with
      | true, Some (t, b), Some (ts, bs) =>
          Some (with_coefficients (Qmult w) t ++ ts, Qred (w * b + bs))
      | _, _, _ => None
      end
  end.

Definition contradiction (here : case) weights : bool :=
  match weighted here weights with
  | Some (t, b) => above_zero (- b) /\? all e in collected t, 0 <=? snd e
  | None => false
  end.

Definition rounding (here : case) weights : option row :=
  match weighted here weights with
  | Some (t, b) => let t := collected t in
      if all e in t, integer (fst e) then Some (with_coefficients floor t, floor b) else None
  | None => None
  end.

Definition splits (sides : terms) (at_most : Q) : bool :=
  whole_test at_most /\? all e in sides, integer (fst e) /\? whole_test (snd e).

(** [step] is the step's number plus one, and [later] holds the second case of each open branch. *)
Fixpoint closes (proof : list proof_step) (step : positive) (here : case) (later : list case)
  : bool :=
  let made r := PositiveMap.add step r here in
  match proof with
  | [] => false
  | Farkas weights :: rest =>
      contradiction here weights /\?
      match later, rest with
      | [], [] => true
      | [], _ => false
      | next :: later, _ => closes rest (Pos.succ step) next later
      end
  | Round weights :: rest =>
      match rounding here weights with
      | Some r => closes rest (Pos.succ step) (made r) later
      | None => false
      end
  | Branch sides at_most :: rest =>
      splits sides at_most /\?
      closes rest (Pos.succ step) (made (sides, at_most))
             (made (with_coefficients (Qmult (-1)) sides, - at_most - 1) :: later)
  end.

Definition refutes (proof : list proof_step) : bool := closes proof 1 (PositiveMap.empty row) [].

(** * No solution survives a proof *)

Variable x : variable -> Q.
Definition value (t : terms) : Q := sum e in t, snd e * x (fst e).
Definition satisfied (r : row) : Prop := value (fst r) <= snd r.

Lemma value_cons v c t : value ((v, c) :: t) == c * x v + value t.
Proof. apply (total_cons (fun e => snd e * x (fst e))). Qed.

Lemma value_app a b : value (a ++ b) == value a + value b.
Proof. apply total_app. Qed.

Lemma value_map {A} (v : A -> variable) (c : A -> Q) l :
  value (map (fun a => (v a, c a)) l) == sum a in l, c a * x (v a).
Proof. unfold value. now rewrite total_map. Qed.

Lemma value_scaled w t : value (with_coefficients (Qmult w) t) == w * value t.
Proof.
  unfold with_coefficients. rewrite value_map. unfold value. rewrite <- total_scale.
  apply total_eq. intros. lra.
Qed.

Hypotheses (Compare : forall u v, compare u v = Eq -> u = v)
           (Nonnegative : forall v, 0 <= x v)
           (Integral : forall v, integer v = true -> is_whole (x v))
           (Model : forall n r, model n = Some r -> satisfied r).

Lemma value_merge a : forall b, value (merge a b) == value a + value b.
Proof.
  assert (Empty : value [] == 0) by reflexivity.
  induction a as [|[u c] a IHa]; induction b as [|[v e] b IHb]; cbn [merge]; try lra.
  destruct (compare u v) eqn:E; rewrite value_cons.
  - apply Compare in E as <-. rewrite IHa, !value_cons, Qred_correct. lra.
  - rewrite IHa, !value_cons. lra.
  - cbn [merge] in IHb. rewrite IHb, !value_cons. lra.
Qed.

Lemma value_merge_pairs : forall l, value (concat (merge_pairs l)) == value (concat l).
Proof.
  fix IH 1. intros [|a [|b rest]]; [reflexivity..|]. cbn [merge_pairs concat].
  pose proof (IH rest) as Rest. clear IH. rewrite !value_app, value_merge. lra.
Qed.

Lemma value_collected t : value (collected t) == value t.
Proof.
  unfold collected. generalize 64%nat as rounds. intros rounds.
  transitivity (value (merge_all rounds (map (fun e => [e]) t))).
  - unfold value. rewrite total_filter. apply total_eq. intros e _.
    destruct (snd e ==? 0) eqn:E; [|easy]. apply Qeq_bool_iff in E. cbn. rewrite E. lra.
  - replace t with (concat (map (fun e => [e]) t)) at 2 by (induction t; cbn; congruence).
    generalize (map (fun e => [e]) t).
    induction rounds as [|n IH]; intros [|a [|b l]]; try reflexivity.
    cbn [merge_all]. rewrite IH. apply value_merge_pairs.
Qed.

Definition lies_in (here : case) : Prop :=
  forall step r, PositiveMap.find step here = Some r -> satisfied r.

Lemma lies_in_add here step r :
  lies_in here -> satisfied r -> lies_in (PositiveMap.add step r here).
Proof.
  intros Here ? k q. destruct (Pos.eq_dec k step) as [->|].
  - rewrite PositiveMap.gss. congruence.
  - rewrite PositiveMap.gso by easy. apply Here.
Qed.

Lemma weighted_satisfied here weights :
  lies_in here -> forall r, weighted here weights = Some r -> satisfied r.
Proof.
  intros Here. induction weights as [|[c w] others IH]; cbn [weighted]; intros r.
  - intros [= <-]. apply Qle_refl.
  - destruct (0 <=? w) eqn:W, (cited here c) as [[t b]|] eqn:C, (weighted here others)
      as [[ts bs]|];
      try discriminate.
    intros [= <-]. apply Qle_bool_iff in W. specialize (IH _ eq_refl).
    assert (satisfied (t, b)) by (destruct c; eauto).
    unfold satisfied in *. cbn [fst snd] in *. rewrite value_app, value_scaled, Qred_correct. nra.
Qed.

Lemma farkas_rule here weights : contradiction here weights = true -> ~ lies_in here.
Proof.
  unfold contradiction. intros H Here. destruct (weighted here weights) as [[t b]|] eqn:E; [|easy].
  apply weighted_satisfied in E; [|easy]. destruct (above_zero_spec (- b)); [|easy].
  enough (0 <= value t) by (unfold satisfied in E; cbn [fst snd] in E; lra).
  rewrite <- value_collected. apply total_nonnegative. rewrite forallb_forall in H.
  intros e ?%H%Qle_bool_iff. now apply Qmult_le_0_compat.
Qed.

Lemma round_rule here weights r : rounding here weights = Some r -> lies_in here -> satisfied r.
Proof.
  unfold rounding. intros H Here. destruct (weighted here weights) as [[t b]|] eqn:E; [|easy].
  apply weighted_satisfied in E; [|easy]. unfold satisfied in *. rewrite <- value_collected in E.
  cbn [fst snd] in E. destruct (forallb _ _) eqn:Integers; [|easy]. injection H as <-.
  cbn [fst snd].
  rewrite forallb_forall in Integers. unfold with_coefficients. rewrite value_map.
  apply whole_below_floor.
  - apply total_whole. intros e I. apply whole_times; auto using floor_whole.
  - eapply Qle_trans; [|apply E]. apply total_le. intros e _.
    apply Qmult_le_compat_r; [apply floor_bounds|auto].
Qed.

Lemma branch_rule sides at_most : splits sides at_most = true ->
  satisfied (sides, at_most) \/ satisfied (with_coefficients (Qmult (-1)) sides, - at_most - 1).
Proof.
  assert (H : decides (splits sides at_most)
                (is_whole at_most /\ every e in sides, integer (fst e) = true /\ is_whole (snd e)))
    by (unfold splits; same_shape).
  intros [Bound Sides]%H. unfold satisfied. cbn [fst snd]. rewrite value_scaled.
  destruct (whole_apart at_most (value sides) Bound); [|lra..].
  apply total_whole. intros e []%Sides. apply whole_times; auto.
Qed.

Lemma closes_every_case proof : forall step here later,
  closes proof step here later = true -> every c in here :: later, ~ lies_in c.
Proof.
  induction proof as [|[weights|weights|sides at_most] rest IH]; intros step here later;
    cbn [closes].
  - easy.
  - destruct (contradiction here weights) eqn:E; [|easy].
    intros H c [<-|I]; [now apply farkas_rule in E|].
    destruct later; [easy|]. now apply (IH _ _ _ H).
  - destruct (rounding here weights) as [r|] eqn:E; [|easy]. intros H c [<-|I] C.
    + apply (IH _ _ _ H _ (in_eq _ _)). eauto using lies_in_add, round_rule.
    + now apply (IH _ _ _ H c (in_cons _ _ _ I)).
  - destruct (splits sides at_most) eqn:E; [|easy]. intros H c [<-|I] C.
    + destruct (branch_rule _ _ E) as [Side|Side]; apply (lies_in_add _ step _ C) in Side;
        revert Side; apply (IH _ _ _ H); cbn; auto.
    + apply (IH _ _ _ H c); cbn; auto.
Qed.

Theorem no_solution proof : refutes proof = true -> False.
Proof.
  intros H. apply (closes_every_case _ _ _ _ H _ (in_eq _ _)). intros step r.
  now rewrite PositiveMap.gempty.
Qed.
End Rules.

Arguments row : clear implicits.
Arguments terms : clear implicits.
Arguments proof_step : clear implicits.

(** Variables are put in order by a list of numbers that stands for each. *)
Fixpoint compare_codes (a b : list positive) : comparison :=
  match a, b with
  | [], [] => Eq
  | [], _ => Lt
  | _, [] => Gt
  | u :: a, v :: b => match Pos.compare u v with Eq => compare_codes a b | other => other end
  end.

Lemma equal_codes a : forall b, compare_codes a b = Eq -> a = b.
Proof.
  induction a as [|u a IH]; intros [|v b]; try easy. cbn.
  destruct (Pos.compare_spec u v) as [->| |]; try easy. now intros ->%IH.
Qed.
