; Claim any-unit-of-time.residuals: Residuals are the same in any unit of time.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

; Whether the machine is a candidate. The proof needs no definition.
(declare-fun step-candidate (Real Real Real Real) Bool)
(declare-fun work () Real)
(declare-fun quota () Real)
(declare-fun factor () Real)
(declare-fun seconds () Real)
(declare-fun rate () Real)
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
; Whether --pool is on.
(declare-fun pool () Bool)

; Candidates and amounts are the same in any unit of time.
(define-fun any-unit-of-time.amount () Bool
  (and
    (=
      (step-candidate work quota (* factor seconds) (* factor rate))
      (step-candidate work quota seconds rate))
    (=
      (step-amount work quota (* factor seconds) (* factor rate))
      (* 1.0 (step-amount work quota seconds rate)))))
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real (- w (step-amount w q s t)))
; The quota left after the step.
(define-fun step-quota ((w Real) (q Real) (s Real) (t Real)) Real
  (ite pool q (- q (step-amount w q s t))))
; The seconds left after the step.
(define-fun step-seconds ((w Real) (q Real) (s Real) (t Real)) Real
  (- s (* (step-amount w q s t) t)))
; Residuals are the same in any unit of time.
(define-fun any-unit-of-time.residuals () Bool
  (and
    (=
      (step-work work quota (* factor seconds) (* factor rate))
      (* 1.0 (step-work work quota seconds rate)))
    (=
      (step-quota work quota (* factor seconds) (* factor rate))
      (* 1.0 (step-quota work quota seconds rate)))
    (=
      (step-seconds work quota (* factor seconds) (* factor rate))
      (* factor (step-seconds work quota seconds rate)))))

; The hypotheses.
(assert any-unit-of-time.amount)
; The claim, denied.
(assert (not any-unit-of-time.residuals))

(check-sat)
