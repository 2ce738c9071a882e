; Claim one-step-a-job-at-start: Under --no-split a job is untouched, or one machine has all of it
; that can be placed, at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)

; Whether --no-split is on.
(declare-fun no-split () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)

; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
; Whether a job has work left (a whole unit, under --whole-units), at the start of the day.
(define-fun job-open-at-start ((j Job)) Bool
  (ite whole-units (>= (work-left-at-start j) 1.0) (> (work-left-at-start j) 0.0)))
; The units of a job that a machine was given, at the start of the day.
(define-fun allocated-at-start ((j Job) (m Machine)) Real 0.0)
; Under --no-split a job is untouched, or one machine has all of it that can be placed, at the start
; of the day.
(define-fun one-step-a-job-at-start ((j Job) (m Machine)) Bool
  (=>
    no-split
    (and
      (=>
        (job-open-at-start j)
        (and (= (work-left-at-start j) (size j)) (= (allocated-at-start j m) 0.0)))
      (or
        (= (allocated-at-start j m) 0.0)
        (= (+ (allocated-at-start j m) (work-left-at-start j)) (size j))))))

; The claim, denied.
(assert (not (one-step-a-job-at-start any-job any-machine)))

(check-sat)
