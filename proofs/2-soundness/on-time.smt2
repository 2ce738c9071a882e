; Claim on-time: No order is made outside its window.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Whether a job is an order's, or makes accessories.
(declare-fun is-order (Job) Bool)
; The first day of an order's window.
(declare-fun release (Job) Int)
; The day's number.
(declare-fun today () Int)
; The last day of an order's window.
(declare-fun due (Job) Int)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; A job's allocations, so far. The sum of given.term over every Machine.
(declare-fun given (Job) Real)
(declare-fun any-job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-1 () Machine)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

(define-fun in-window ((j Job)) Bool (and (<= (release j) today) (<= today (due j))))
; Fulfillment is zero outside the window.
(define-fun rule-window ((j Job)) Bool
  (=> (and (is-order j) (not (in-window j))) (= (planned j) 0.0)))
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
(define-fun given.term ((j Job) (m Machine)) Real (allocated j m))
; Each job's allocations add up to the plan.
(define-fun fulfilled ((j Job)) Bool (= (given j) (planned j)))
; No order is made outside its window.
(define-fun on-time ((j Job) (m Machine)) Bool
  (=> (and (is-order j) (> (allocated j m) 0.0)) (in-window j)))

; The hypotheses.
(assert (rule-window any-job))
(assert
  (and
    (none-negative any-job machine-1 any-product)
    (none-negative any-job any-machine any-product)))
(assert (fulfilled any-job))
; By the lemma sum-gap.
(assert
  (=>
    (<= 0.0 (given.term any-job machine-1))
    (<= (- (given.term any-job any-machine) 0.0) (- (given any-job) 0.0))))
; The claim, denied.
(assert (not (on-time any-job any-machine)))

(check-sat)
