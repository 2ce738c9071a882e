; Claim none-negative-at-start: No residual or allocation is below zero, at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Effective capacity, in seconds.
(declare-fun capacity (Machine) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; Downtime and carried changeovers never add time, and never leave less than none.
(define-fun time-in-range ((m Machine)) Bool
  (and (>= (available m) 0.0) (<= (available m) (ite (> (capacity m) 0.0) (capacity m) 0.0))))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
; A machine's residual time, at the start of the day.
(define-fun seconds-left-at-start ((m Machine)) Real (available m))
; The units of a job that a machine was given, at the start of the day.
(define-fun allocated-at-start ((j Job) (m Machine)) Real 0.0)
; No residual or allocation is below zero, at the start of the day.
(define-fun none-negative-at-start ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left-at-start j) 0.0)
    (>= (quota-left-at-start m p) 0.0)
    (>= (seconds-left-at-start m) 0.0)
    (>= (allocated-at-start j m) 0.0)))

; The hypotheses.
(assert (time-in-range any-machine))
; The claim, denied.
(assert (not (none-negative-at-start any-job any-machine any-product)))

(check-sat)
