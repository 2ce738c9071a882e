; Claim capacity-nonnegative: Every changeover fits its day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Seconds that a machine's quotas take. The sum of load.term over every Product.
(declare-fun load (Machine) Real)
; Effective capacity, in seconds.
(declare-fun capacity (Machine) Real)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
(declare-fun any-job () Job)

; A unit takes time, of any product and so of any job's.
(define-fun rates-positive ((j Job) (m Machine) (p Product)) Bool
  (and (> (rate m p) 0.0) (> (rate m (product-of j)) 0.0)))
; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
(define-fun load.term ((m Machine) (p Product)) Real (* (quota m p) (rate m p)))
; A machine has time for its quotas.
(define-fun rule-capacity ((m Machine)) Bool (<= (load m) (capacity m)))
; Every changeover fits its day.
(define-fun capacity-nonnegative ((m Machine)) Bool (>= (capacity m) 0.0))

; The hypotheses.
(assert (rates-positive any-job any-machine product-1))
(assert (rule-nonnegative any-job any-machine product-1))
(assert (rule-capacity any-machine))
; By the lemma sum-at-most.
(assert (=> (<= 0.0 (load.term any-machine product-1)) (<= 0.0 (load any-machine))))
; The claim, denied.
(assert (not (capacity-nonnegative any-machine)))

(check-sat)
