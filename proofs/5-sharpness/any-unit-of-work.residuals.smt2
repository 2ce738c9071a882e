; Claim any-unit-of-work.residuals: Residuals are the same in any unit of work.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

; Whether the machine is a candidate. The proof needs no definition.
(declare-fun step-candidate (Real Real Real Real) Bool)
(declare-fun factor () Real)
(declare-fun work () Real)
(declare-fun quota () Real)
(declare-fun seconds () Real)
(declare-fun rate () Real)
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
; Whether --pool is on.
(declare-fun pool () Bool)

; Candidates and amounts are the same in any unit of work.
(define-fun any-unit-of-work.amount () Bool
  (and
    (=
      (step-candidate (* factor work) (* factor quota) seconds rate)
      (step-candidate work quota seconds (* factor rate)))
    (=
      (step-amount (* factor work) (* factor quota) seconds rate)
      (* factor (step-amount work quota seconds (* factor rate))))))
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real (- w (step-amount w q s t)))
; The quota left after the step.
(define-fun step-quota ((w Real) (q Real) (s Real) (t Real)) Real
  (ite pool q (- q (step-amount w q s t))))
; The seconds left after the step.
(define-fun step-seconds ((w Real) (q Real) (s Real) (t Real)) Real
  (- s (* (step-amount w q s t) t)))
; Residuals are the same in any unit of work.
(define-fun any-unit-of-work.residuals () Bool
  (and
    (=
      (step-work (* factor work) (* factor quota) seconds rate)
      (* factor (step-work work quota seconds (* factor rate))))
    (=
      (step-quota (* factor work) (* factor quota) seconds rate)
      (* factor (step-quota work quota seconds (* factor rate))))
    (=
      (step-seconds (* factor work) (* factor quota) seconds rate)
      (* 1.0 (step-seconds work quota seconds (* factor rate))))))

; The hypotheses.
(assert any-unit-of-work.amount)
; The claim, denied.
(assert (not any-unit-of-work.residuals))

(check-sat)
