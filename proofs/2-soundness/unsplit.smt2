; Claim unsplit: Under --no-split a machine has all of a job, or none of it.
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
; Whether --no-split is on.
(declare-fun no-split () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
; Whether a job has work left (a whole unit, under --whole-units), so far.
(define-fun job-open ((j Job)) Bool
  (ite whole-units (>= (work-left j) 1.0) (> (work-left j) 0.0)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; Under --no-split a job is untouched, or one machine has all of it that can be placed, so far.
(define-fun one-step-a-job ((j Job) (m Machine)) Bool
  (=>
    no-split
    (and
      (=> (job-open j) (and (= (work-left j) (size j)) (= (allocated j m) 0.0)))
      (or (= (allocated j m) 0.0) (= (+ (allocated j m) (work-left j)) (size j))))))
; No job has a residual.
(define-fun finished ((j Job)) Bool (= (work-left j) 0.0))
; Under --no-split a machine has all of a job, or none of it.
(define-fun unsplit ((j Job) (m Machine)) Bool
  (=> no-split (or (= (allocated j m) 0.0) (= (allocated j m) (planned j)))))

; The hypotheses.
(assert (rule-nonnegative any-job any-machine any-product))
(assert (one-step-a-job any-job any-machine))
(assert (finished any-job))
; The claim, denied.
(assert (not (unsplit any-job any-machine)))

(check-sat)
