; Claim time-balance-at-start: Residual and allocations add up to the machine's time, at the start
; of the day.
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
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; The seconds that a machine's allocations take, at the start of the day. The sum of
; used-at-start.term over every Job.
(declare-fun used-at-start (Machine) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)

; The units of a job that a machine was given, at the start of the day.
(define-fun allocated-at-start ((j Job) (m Machine)) Real 0.0)
(define-fun used-at-start.term ((m Machine) (j Job)) Real
  (* (allocated-at-start j m) (rate m (product-of j))))
; A machine's residual time, at the start of the day.
(define-fun seconds-left-at-start ((m Machine)) Real (available m))
; Residual and allocations add up to the machine's time, at the start of the day.
(define-fun time-balance-at-start ((m Machine)) Bool
  (= (+ (seconds-left-at-start m) (used-at-start m)) (available m)))

; By the lemma sum-zero.
(assert (=> (= (used-at-start.term any-machine job-1) 0.0) (= (used-at-start any-machine) 0.0)))
; The claim, denied.
(assert (not (time-balance-at-start any-machine)))

(check-sat)
