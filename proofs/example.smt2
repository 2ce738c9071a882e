; Written by refinecheck.
; Claim work-balance-at-start: Residual and allocations add up to the job, at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)

(declare-fun any-job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-1 () Machine)
; A job's allocations, at the start of the day. The sum of given-at-start.term over every Machine.
(declare-fun given-at-start (Job) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)

; The units of a job that a machine was given, at the start of the day.
(define-fun allocated-at-start ((j Job) (m Machine)) Real 0.0)
(define-fun given-at-start.term ((j Job) (m Machine)) Real (allocated-at-start j m))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
; Residual and allocations add up to the job, at the start of the day.
(define-fun work-balance-at-start ((j Job)) Bool
  (= (+ (work-left-at-start j) (given-at-start j)) (size j)))

; By the lemma sum-zero.
(assert (=> (= (given-at-start.term any-job machine-1) 0.0) (= (given-at-start any-job) 0.0)))
; The claim, denied.
(assert (not (work-balance-at-start any-job)))

(check-sat)
