; Claim whole-left-at-start: Under --whole-units, residual work and quotas are whole, at the start
; of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
; Under --whole-units, jobs and quotas are whole.
(define-fun whole-plan ((j Job) (m Machine) (p Product)) Bool
  (=> whole-units (and (is-whole (planned j)) (is-whole (quota m p)))))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
; Under --whole-units, residual work and quotas are whole, at the start of the day.
(define-fun whole-left-at-start ((j Job) (m Machine) (p Product)) Bool
  (=> whole-units (and (is-whole (work-left-at-start j)) (is-whole (quota-left-at-start m p)))))

; The hypotheses.
(assert (rule-nonnegative any-job any-machine any-product))
(assert (whole-plan any-job any-machine any-product))
; The claim, denied.
(assert (not (whole-left-at-start any-job any-machine any-product)))

(check-sat)
