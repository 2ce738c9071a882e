; Claim fits-at-start: Every machine has time for all its residual quotas, at the start of the day.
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
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; Seconds that a machine's quotas take. The sum of load.term over every Product.
(declare-fun load (Machine) Real)
; Effective capacity, in seconds.
(declare-fun capacity (Machine) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
; The seconds that a machine's residual quotas would take, at the start of the day. The sum of
; booked-at-start.term over every Product.
(declare-fun booked-at-start (Machine) Real)
(declare-fun any-job () Job)

; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
(define-fun load.term ((m Machine) (p Product)) Real (* (quota m p) (rate m p)))
; A machine has time for its quotas.
(define-fun rule-capacity ((m Machine)) Bool (<= (load m) (capacity m)))
; A machine's time for work is its effective capacity.
(define-fun full-time ((m Machine)) Bool (= (available m) (capacity m)))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
(define-fun booked-at-start.term ((m Machine) (p Product)) Real
  (* (quota-left-at-start m p) (rate m p)))
; A machine's residual time, at the start of the day.
(define-fun seconds-left-at-start ((m Machine)) Real (available m))
; Every machine has time for all its residual quotas, at the start of the day.
(define-fun fits-at-start ((m Machine)) Bool (<= (booked-at-start m) (seconds-left-at-start m)))

; The hypotheses.
(assert (rule-nonnegative any-job any-machine product-1))
(assert (rule-capacity any-machine))
(assert (full-time any-machine))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (booked-at-start.term any-machine product-1) (load.term any-machine product-1))
    (<= (booked-at-start any-machine) (load any-machine))))
; The claim, denied.
(assert (not (fits-at-start any-machine)))

(check-sat)
