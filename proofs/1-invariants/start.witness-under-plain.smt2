; Witness for the hypotheses of carry-nonnegative-on-day-1, carry-nonnegative-next-day,
; time-in-range, work-balance-at-start, quota-balance-at-start, time-balance-at-start,
; none-negative-at-start.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; Changeover seconds that earlier days left undone.
(declare-fun carried-in (Machine) Real)
; The day's seconds, by the calendar.
(declare-fun working (Machine) Real)
; Seconds of downtime.
(declare-fun lost (Machine) Real)
; Seconds that a changeover takes.
(declare-fun changeover (Machine) Real)
; Effective capacity, in seconds.
(declare-fun capacity (Machine) Real)
; Whether the molds differ from yesterday's.
(declare-fun changes-over (Machine) Bool)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
(declare-fun any-job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-1 () Machine)
; What a job makes.
(declare-fun product-of (Job) Product)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-2 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-3 () Job)

; Day 1 inherits no changeover.
(define-fun first-day ((m Machine)) Bool (= (carried-in m) 0.0))
(define-fun running ((m Machine)) Real
  (ite (> (- (working m) (lost m)) 0.0) (- (working m) (lost m)) 0.0))
(define-fun owed ((m Machine)) Real (ite (changes-over m) (changeover m) (carried-in m)))
; A changeover comes before any work.
(define-fun paid ((m Machine)) Real (ite (<= (owed m) (running m)) (owed m) (running m)))
; How capacity and the time for work follow from hours, downtime and changeovers.
(define-fun calendar ((m Machine)) Bool
  (and
    (and (>= (working m) 0.0) (>= (lost m) 0.0) (>= (changeover m) 0.0))
    (= (capacity m) (- (working m) (ite (changes-over m) (changeover m) 0.0)))
    (= (available m) (- (running m) (paid m)))))
; No negative time is carried into the day.
(define-fun carry-nonnegative ((m Machine)) Bool (>= (carried-in m) 0.0))
; Downtime and carried changeovers never add time, and never leave less than none.
(define-fun time-in-range ((m Machine)) Bool
  (and (>= (available m) 0.0) (<= (available m) (ite (> (capacity m) 0.0) (capacity m) 0.0))))
; One setting of the options, on a day with work.
(define-fun under-plain ((j Job)) Bool
  (and (not pool) (not whole-units) (not no-split) (> (planned j) 0.0)))
; The units of a job that a machine was given, at the start of the day.
(define-fun allocated-at-start ((j Job) (m Machine)) Real 0.0)
(define-fun given-at-start.term ((j Job) (m Machine)) Real (allocated-at-start j m))
; A job's allocations, at the start of the day. The sum of given-at-start.term over every Machine.
(define-fun given-at-start ((j Job)) Real
  (+ (given-at-start.term j machine.1) (given-at-start.term j machine.2)))
(define-fun made-at-start.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated-at-start j m) 0.0))
; A machine's allocations of a product, at the start of the day. The sum of made-at-start.term over
; every Job.
(define-fun made-at-start ((m Machine) (p Product)) Real
  (+ (made-at-start.term m p job.1) (made-at-start.term m p job.2)))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
(define-fun used-at-start.term ((m Machine) (j Job)) Real
  (* (allocated-at-start j m) (rate m (product-of j))))
; The seconds that a machine's allocations take, at the start of the day. The sum of
; used-at-start.term over every Job.
(define-fun used-at-start ((m Machine)) Real
  (+ (used-at-start.term m job.1) (used-at-start.term m job.2)))

; The hypotheses.
(assert (and (first-day machine.1) (first-day machine.2)))
(assert (and (calendar machine.1) (calendar machine.2)))
(assert (and (carry-nonnegative machine.1) (carry-nonnegative machine.2)))
(assert (and (time-in-range machine.1) (time-in-range machine.2)))
(assert (and (under-plain job.1) (under-plain job.2)))
; By the lemma sum-zero.
(assert (=> (= (given-at-start.term any-job machine-1) 0.0) (= (given-at-start any-job) 0.0)))
; By the lemma sum-zero.
(assert
  (=>
    (= (made-at-start.term any-machine any-product job-2) 0.0)
    (= (made-at-start any-machine any-product) 0.0)))
; By the lemma sum-zero.
(assert (=> (= (used-at-start.term any-machine job-3) 0.0) (= (used-at-start any-machine) 0.0)))

(check-sat)
