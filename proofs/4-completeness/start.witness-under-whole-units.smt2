; Witness for the hypotheses of no-carry-on-day-1, no-carry-next-day, full-time, fits-at-start,
; covered-at-start, usable-at-start, whole-left-at-start.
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
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; Whether a job is an order's, or makes accessories.
(declare-fun is-order (Job) Bool)
; Whether a product is another's accessory.
(declare-fun is-part (Product) Bool)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-2 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-3 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-4 () Machine)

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
; No time is lost.
(define-fun no-downtime ((m Machine)) Bool (= (lost m) 0.0))
; Every changeover fits its day.
(define-fun capacity-nonnegative ((m Machine)) Bool (>= (capacity m) 0.0))
; No changeover is carried into the day.
(define-fun no-carry ((m Machine)) Bool (= (carried-in m) 0.0))
; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
(define-fun load.term ((m Machine) (p Product)) Real (* (quota m p) (rate m p)))
; Seconds that a machine's quotas take. The sum of load.term over every Product.
(define-fun load ((m Machine)) Real (+ (load.term m product.1) (load.term m product.2)))
; A machine has time for its quotas.
(define-fun rule-capacity ((m Machine)) Bool (<= (load m) (capacity m)))
; A machine's time for work is its effective capacity.
(define-fun full-time ((m Machine)) Bool (= (available m) (capacity m)))
(define-fun ordered.term ((p Product) (j Job)) Real
  (ite (and (= (product-of j) p) (is-order j)) (planned j) 0.0))
; A product's fulfillment. The sum of ordered.term over every Job.
(define-fun ordered ((p Product)) Real (+ (ordered.term p job.1) (ordered.term p job.2)))
(define-fun supply.term ((p Product) (m Machine)) Real (quota m p))
; A product's quotas. The sum of supply.term over every Machine.
(define-fun supply ((p Product)) Real (+ (supply.term p machine.1) (supply.term p machine.2)))
; Quotas cover the fulfillment.
(define-fun rule-production-cover ((p Product)) Bool (<= (ordered p) (supply p)))
(define-fun parts.term ((p Product) (j Job)) Real
  (ite (and (= (product-of j) p) (not (is-order j))) (planned j) 0.0))
; The accessories produced from a part. The sum of parts.term over every Job.
(define-fun parts ((p Product)) Real (+ (parts.term p job.1) (parts.term p job.2)))
; A part's quotas cover the accessories produced from it, and its own orders.
(define-fun rule-accessory-supply ((p Product)) Bool
  (=> (is-part p) (<= (+ (ordered p) (parts p)) (supply p))))
; A job that is no order's makes a part.
(define-fun accessories-are-parts ((j Job) (p Product)) Bool
  (=> (and (not (is-order j)) (= (product-of j) p)) (is-part p)))
; A machine with a positive quota can make that product.
(define-fun rule-compatibility ((m Machine) (p Product)) Bool
  (=> (> (quota m p) 0.0) (can-make m p)))
; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
; Under --whole-units, jobs and quotas are whole.
(define-fun whole-plan ((j Job) (m Machine) (p Product)) Bool
  (=> whole-units (and (is-whole (planned j)) (is-whole (quota m p)))))
; One setting of the options, on a day with work.
(define-fun under-whole-units ((j Job)) Bool
  (and (not pool) whole-units (not no-split) (> (planned j) 0.0)))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
(define-fun booked-at-start.term ((m Machine) (p Product)) Real
  (* (quota-left-at-start m p) (rate m p)))
; The seconds that a machine's residual quotas would take, at the start of the day. The sum of
; booked-at-start.term over every Product.
(define-fun booked-at-start ((m Machine)) Real
  (+ (booked-at-start.term m product.1) (booked-at-start.term m product.2)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
(define-fun work-for-at-start.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left-at-start j) 0.0))
; The work left for a product, at the start of the day. The sum of work-for-at-start.term over every
; Job.
(define-fun work-for-at-start ((p Product)) Real
  (+ (work-for-at-start.term p job.1) (work-for-at-start.term p job.2)))
(define-fun quota-for-at-start.term ((p Product) (m Machine)) Real (quota-left-at-start m p))
; A product's quotas left, at the start of the day. The sum of quota-for-at-start.term over every
; Machine.
(define-fun quota-for-at-start ((p Product)) Real
  (+ (quota-for-at-start.term p machine.1) (quota-for-at-start.term p machine.2)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (first-day machine.1) (first-day machine.2)))
(assert (and (calendar machine.1) (calendar machine.2)))
(assert (and (no-downtime machine.1) (no-downtime machine.2)))
(assert (and (capacity-nonnegative machine.1) (capacity-nonnegative machine.2)))
(assert (and (no-carry machine.1) (no-carry machine.2)))
(assert
  (and
    (rule-nonnegative job.1 machine.1 product.1)
    (rule-nonnegative job.1 machine.1 product.2)
    (rule-nonnegative job.1 machine.2 product.1)
    (rule-nonnegative job.1 machine.2 product.2)
    (rule-nonnegative job.2 machine.1 product.1)
    (rule-nonnegative job.2 machine.1 product.2)
    (rule-nonnegative job.2 machine.2 product.1)
    (rule-nonnegative job.2 machine.2 product.2)))
(assert (and (rule-capacity machine.1) (rule-capacity machine.2)))
(assert (and (full-time machine.1) (full-time machine.2)))
(assert (and (rule-production-cover product.1) (rule-production-cover product.2)))
(assert (and (rule-accessory-supply product.1) (rule-accessory-supply product.2)))
(assert
  (and
    (accessories-are-parts job.1 product.1)
    (accessories-are-parts job.1 product.2)
    (accessories-are-parts job.2 product.1)
    (accessories-are-parts job.2 product.2)))
(assert
  (and
    (rule-compatibility machine.1 product.1)
    (rule-compatibility machine.1 product.2)
    (rule-compatibility machine.2 product.1)
    (rule-compatibility machine.2 product.2)))
(assert
  (and
    (whole-plan job.1 machine.1 product.1)
    (whole-plan job.1 machine.1 product.2)
    (whole-plan job.1 machine.2 product.1)
    (whole-plan job.1 machine.2 product.2)
    (whole-plan job.2 machine.1 product.1)
    (whole-plan job.2 machine.1 product.2)
    (whole-plan job.2 machine.2 product.1)
    (whole-plan job.2 machine.2 product.2)))
(assert (and (under-whole-units job.1) (under-whole-units job.2)))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (booked-at-start.term any-machine product-1) (load.term any-machine product-1))
    (<= (booked-at-start any-machine) (load any-machine))))
; By the lemma sum-add.
(assert
  (=>
    (=
      (work-for-at-start.term any-product job-2)
      (+ (ordered.term any-product job-2) (parts.term any-product job-2)))
    (= (work-for-at-start any-product) (+ (ordered any-product) (parts any-product)))))
; By the lemma sum-zero.
(assert (=> (= (parts.term any-product job-3) 0.0) (= (parts any-product) 0.0)))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (supply.term any-product machine-4) (quota-for-at-start.term any-product machine-4))
    (<= (supply any-product) (quota-for-at-start any-product))))
; Tables are read only where they are right.
(assert
  (and
    (tabulated (planned job.1))
    (tabulated (quota machine.1 product.1))
    (tabulated (quota machine.1 product.2))
    (tabulated (quota machine.2 product.1))
    (tabulated (quota machine.2 product.2))
    (tabulated (planned job.2))))

(check-sat)
