; Claim within-time: No machine works beyond its effective capacity, or beyond what downtime leaves
; of it, so far.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Effective capacity, in seconds.
(declare-fun capacity (Machine) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; The seconds that a machine's allocations take, so far. The sum of used.term over every Job.
(declare-fun used (Machine) Real)
(declare-fun any-machine () Machine)
(declare-fun any-job () Job)
(declare-fun any-product () Product)

; Every changeover fits its day.
(define-fun capacity-nonnegative ((m Machine)) Bool (>= (capacity m) 0.0))
; Downtime and carried changeovers never add time, and never leave less than none.
(define-fun time-in-range ((m Machine)) Bool
  (and (>= (available m) 0.0) (<= (available m) (ite (> (capacity m) 0.0) (capacity m) 0.0))))
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
(define-fun used.term ((m Machine) (j Job)) Real (* (allocated j m) (rate m (product-of j))))
; Residual and allocations add up to the machine's time, so far.
(define-fun time-balance ((m Machine)) Bool (= (+ (seconds-left m) (used m)) (available m)))
; No machine works beyond its effective capacity, or beyond what downtime leaves of it, so far.
(define-fun within-time ((m Machine)) Bool
  (and (<= (used m) (available m)) (<= (used m) (capacity m))))

; The hypotheses.
(assert (capacity-nonnegative any-machine))
(assert (time-in-range any-machine))
(assert (none-negative any-job any-machine any-product))
(assert (time-balance any-machine))
; The claim, denied.
(assert (not (within-time any-machine)))

(check-sat)
