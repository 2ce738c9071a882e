; Mutant of on-time: the hypothesis rule-window is dropped.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
(declare-fun any-job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-1 () Machine)
(declare-fun any-machine () Machine)
; Whether a job is an order's, or makes accessories.
(declare-fun is-order (Job) Bool)
; The first day of an order's window.
(declare-fun release (Job) Int)
; The day's number.
(declare-fun today () Int)
; The last day of an order's window.
(declare-fun due (Job) Int)

; Fulfillment is zero outside the window.
(define-fun rule-window ((j Job)) Bool true)
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
(define-fun given.term ((j Job) (m Machine)) Real (allocated j m))
; A job's allocations, so far. The sum of given.term over every Machine.
(define-fun given ((j Job)) Real (+ (given.term j machine.1) (given.term j machine.2)))
; Each job's allocations add up to the plan.
(define-fun fulfilled ((j Job)) Bool (= (given j) (planned j)))
(define-fun in-window ((j Job)) Bool (and (<= (release j) today) (<= today (due j))))
; No order is made outside its window.
(define-fun on-time ((j Job) (m Machine)) Bool
  (=> (and (is-order j) (> (allocated j m) 0.0)) (in-window j)))

; The hypotheses.
(assert (and (rule-window job.1) (rule-window job.2)))
(assert
  (and
    (none-negative job.1 machine.1 product.1)
    (none-negative job.1 machine.1 product.2)
    (none-negative job.1 machine.2 product.1)
    (none-negative job.1 machine.2 product.2)
    (none-negative job.2 machine.1 product.1)
    (none-negative job.2 machine.1 product.2)
    (none-negative job.2 machine.2 product.1)
    (none-negative job.2 machine.2 product.2)))
(assert (and (fulfilled job.1) (fulfilled job.2)))
; By the lemma sum-gap.
(assert
  (=>
    (<= 0.0 (given.term any-job machine-1))
    (<= (- (given.term any-job any-machine) 0.0) (- (given any-job) 0.0))))
; The claim, denied.
(assert (not (on-time any-job any-machine)))

(check-sat)
