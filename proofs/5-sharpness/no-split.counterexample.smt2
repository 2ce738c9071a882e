; Counterexample to this claim: With --no-split, a day with jobs x machines x products = 1x2x1
; leaves no residual.
;
; `refinecheck prove` turns Z3's model into a plan, and gives it to the scheduler.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

; The effective capacity of machine 1.
(declare-fun hours.1 () Real)
; The effective capacity of machine 2.
(declare-fun hours.2 () Real)
; Whether job 1 makes product 1.
(declare-fun makes.1.1 () Bool)
; The units of job 1.
(declare-fun planned.1 () Real)
; Machine 1's quota for product 1.
(declare-fun quota.1.1 () Real)
; Machine 2's quota for product 1.
(declare-fun quota.2.1 () Real)
; Whether job 1 is an order's.
(declare-fun is-order.1 () Bool)
; Whether machine 1 can make 1.
(declare-fun can-make.1.1 () Bool)
; Whether machine 2 can make 1.
(declare-fun can-make.2.1 () Bool)
(declare-fun job.1.turn.1.picks.1 () Bool)
(declare-fun job.1.turn.1.picks.2 () Bool)
(declare-fun job.1.turn.2.picks.1 () Bool)
(declare-fun job.1.turn.2.picks.2 () Bool)

; Machine 1's time a unit of product 1.
(define-fun rate.1.1 () Real 1.0)
; Machine 2's time a unit of product 1.
(define-fun rate.2.1 () Real 1.0)
; The downtime of machine 1.
(define-fun lost.1 () Real 0.0)
; The downtime of machine 2.
(define-fun lost.2 () Real 0.0)
; Rates are positive, hours are not negative, and a job makes one product.
(define-fun plant () Bool
  (and
    (> rate.1.1 0.0)
    (> rate.2.1 0.0)
    (>= hours.1 0.0)
    (>= hours.2 0.0)
    (>= lost.1 0.0)
    (>= lost.2 0.0)
    makes.1.1))
; The rule nonnegative holds.
(define-fun rule-nonnegative () Bool
  (and (>= planned.1 0.0) (>= quota.1.1 0.0) (>= quota.2.1 0.0)))
; The rule capacity holds.
(define-fun rule-capacity () Bool
  (and (<= (* quota.1.1 rate.1.1) hours.1) (<= (* quota.2.1 rate.2.1) hours.2)))
; The rule production-cover holds.
(define-fun rule-production-cover () Bool
  (<= (ite (and makes.1.1 is-order.1) planned.1 0.0) (+ quota.1.1 quota.2.1)))
; The rule compatibility holds.
(define-fun rule-compatibility () Bool
  (and (=> (> quota.1.1 0.0) can-make.1.1) (=> (> quota.2.1 0.0) can-make.2.1)))
; The rule accessory-supply holds.
(define-fun rule-accessory-supply () Bool
  (=>
    (and makes.1.1 (not is-order.1))
    (<= (ite (and makes.1.1 true) planned.1 0.0) (+ quota.1.1 quota.2.1))))
; Whether --pool is on.
(define-fun pool () Bool false)
; Whether --no-split is on.
(define-fun no-split () Bool true)
; Whether --whole-units is on.
(define-fun whole-units () Bool false)
; A number, rounded down.
(define-fun floor ((r Real)) Real
  (ite
    (< r (- 1.0))
    (- 2.0)
    (ite
      (< r 0.0)
      (- 1.0)
      (ite
        (< r 1.0)
        0.0
        (ite (< r 2.0) 1.0 (ite (< r 3.0) 2.0 (ite (< r 4.0) 3.0 (ite (< r 5.0) 4.0 5.0))))))))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit.
(define-fun step-amount ((w Real) (q Real) (s Real) (t Real)) Real
  (ite
    pool
    (ite whole-units (floor (least w (quotient s t))) (least w (quotient s t)))
    (ite
      whole-units
      (floor (least w (least q (quotient s t))))
      (least w (least q (quotient s t))))))
; Whether the machine is a candidate.
(define-fun step-candidate ((w Real) (q Real) (s Real) (t Real)) Bool
  (ite
    pool
    (ite
      no-split
      (and (< 0.0 (step-amount w q s t)) (>= (quotient s t) w))
      (< 0.0 (step-amount w q s t)))
    (ite
      no-split
      (and (< 0.0 (step-amount w q s t)) (>= (least q (quotient s t)) w))
      (< 0.0 (step-amount w q s t)))))
(define-fun job.1.turn.1.candidate.1 () Bool
  (and
    makes.1.1
    (and can-make.1.1 (or pool (> quota.1.1 0.0)))
    (> (ite (> planned.1 0.0) planned.1 0.0) 0.0)
    (step-candidate
      (ite (> planned.1 0.0) planned.1 0.0)
      (ite (> quota.1.1 0.0) quota.1.1 0.0)
      (ite (> (- hours.1 lost.1) 0.0) (- hours.1 lost.1) 0.0)
      rate.1.1)))
(define-fun job.1.turn.1.candidate.2 () Bool
  (and
    makes.1.1
    (and can-make.2.1 (or pool (> quota.2.1 0.0)))
    (> (ite (> planned.1 0.0) planned.1 0.0) 0.0)
    (step-candidate
      (ite (> planned.1 0.0) planned.1 0.0)
      (ite (> quota.2.1 0.0) quota.2.1 0.0)
      (ite (> (- hours.2 lost.2) 0.0) (- hours.2 lost.2) 0.0)
      rate.2.1)))
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real (- w (step-amount w q s t)))
(define-fun job.1.turn.1.work-left () Real
  (ite
    (and job.1.turn.1.picks.2 makes.1.1)
    (step-work
      (ite (> planned.1 0.0) planned.1 0.0)
      (ite (> quota.2.1 0.0) quota.2.1 0.0)
      (ite (> (- hours.2 lost.2) 0.0) (- hours.2 lost.2) 0.0)
      rate.2.1)
    (ite
      (and job.1.turn.1.picks.1 makes.1.1)
      (step-work
        (ite (> planned.1 0.0) planned.1 0.0)
        (ite (> quota.1.1 0.0) quota.1.1 0.0)
        (ite (> (- hours.1 lost.1) 0.0) (- hours.1 lost.1) 0.0)
        rate.1.1)
      (ite (> planned.1 0.0) planned.1 0.0))))
; The quota left after the step.
(define-fun step-quota ((w Real) (q Real) (s Real) (t Real)) Real
  (ite pool q (- q (step-amount w q s t))))
(define-fun job.1.turn.1.quota-left.1.1 () Real
  (ite
    (and job.1.turn.1.picks.1 makes.1.1)
    (step-quota
      (ite (> planned.1 0.0) planned.1 0.0)
      (ite (> quota.1.1 0.0) quota.1.1 0.0)
      (ite (> (- hours.1 lost.1) 0.0) (- hours.1 lost.1) 0.0)
      rate.1.1)
    (ite (> quota.1.1 0.0) quota.1.1 0.0)))
; The seconds left after the step.
(define-fun step-seconds ((w Real) (q Real) (s Real) (t Real)) Real
  (- s (* (step-amount w q s t) t)))
(define-fun job.1.turn.1.time-left.1 () Real
  (ite
    (and job.1.turn.1.picks.1 makes.1.1)
    (step-seconds
      (ite (> planned.1 0.0) planned.1 0.0)
      (ite (> quota.1.1 0.0) quota.1.1 0.0)
      (ite (> (- hours.1 lost.1) 0.0) (- hours.1 lost.1) 0.0)
      rate.1.1)
    (ite (> (- hours.1 lost.1) 0.0) (- hours.1 lost.1) 0.0)))
(define-fun job.1.turn.2.candidate.1 () Bool
  (and
    makes.1.1
    (and can-make.1.1 (or pool (> quota.1.1 0.0)))
    (> job.1.turn.1.work-left 0.0)
    (step-candidate
      job.1.turn.1.work-left
      job.1.turn.1.quota-left.1.1
      job.1.turn.1.time-left.1
      rate.1.1)))
(define-fun job.1.turn.1.quota-left.2.1 () Real
  (ite
    (and job.1.turn.1.picks.2 makes.1.1)
    (step-quota
      (ite (> planned.1 0.0) planned.1 0.0)
      (ite (> quota.2.1 0.0) quota.2.1 0.0)
      (ite (> (- hours.2 lost.2) 0.0) (- hours.2 lost.2) 0.0)
      rate.2.1)
    (ite (> quota.2.1 0.0) quota.2.1 0.0)))
(define-fun job.1.turn.1.time-left.2 () Real
  (ite
    (and job.1.turn.1.picks.2 makes.1.1)
    (step-seconds
      (ite (> planned.1 0.0) planned.1 0.0)
      (ite (> quota.2.1 0.0) quota.2.1 0.0)
      (ite (> (- hours.2 lost.2) 0.0) (- hours.2 lost.2) 0.0)
      rate.2.1)
    (ite (> (- hours.2 lost.2) 0.0) (- hours.2 lost.2) 0.0)))
(define-fun job.1.turn.2.candidate.2 () Bool
  (and
    makes.1.1
    (and can-make.2.1 (or pool (> quota.2.1 0.0)))
    (> job.1.turn.1.work-left 0.0)
    (step-candidate
      job.1.turn.1.work-left
      job.1.turn.1.quota-left.2.1
      job.1.turn.1.time-left.2
      rate.2.1)))
; Each turn picks one candidate, if there is any.
(define-fun choices () Bool
  (and
    (=>
      (or job.1.turn.1.candidate.1 job.1.turn.1.candidate.2)
      (and
        (or job.1.turn.1.picks.1 job.1.turn.1.picks.2)
        (not (and job.1.turn.1.picks.2 job.1.turn.1.picks.1))))
    (=> job.1.turn.1.picks.1 job.1.turn.1.candidate.1)
    (=> job.1.turn.1.picks.2 job.1.turn.1.candidate.2)
    (=>
      (or job.1.turn.2.candidate.1 job.1.turn.2.candidate.2)
      (and
        (or job.1.turn.2.picks.1 job.1.turn.2.picks.2)
        (not (and job.1.turn.2.picks.2 job.1.turn.2.picks.1))))
    (=> job.1.turn.2.picks.1 job.1.turn.2.candidate.1)
    (=> job.1.turn.2.picks.2 job.1.turn.2.candidate.2)))
; As on day 1: orders come first, and the first machine with most time is picked.
(define-fun paper-choices () Bool
  (and
    (=>
      (and job.1.turn.1.picks.1 job.1.turn.1.candidate.2)
      (>=
        (ite (> (- hours.1 lost.1) 0.0) (- hours.1 lost.1) 0.0)
        (ite (> (- hours.2 lost.2) 0.0) (- hours.2 lost.2) 0.0)))
    (=>
      (and job.1.turn.1.picks.2 job.1.turn.1.candidate.1)
      (>
        (ite (> (- hours.2 lost.2) 0.0) (- hours.2 lost.2) 0.0)
        (ite (> (- hours.1 lost.1) 0.0) (- hours.1 lost.1) 0.0)))
    (=>
      (and job.1.turn.2.picks.1 job.1.turn.2.candidate.2)
      (>= job.1.turn.1.time-left.1 job.1.turn.1.time-left.2))
    (=>
      (and job.1.turn.2.picks.2 job.1.turn.2.candidate.1)
      (> job.1.turn.1.time-left.2 job.1.turn.1.time-left.1))))
; Small numbers, and orders alone unless the case is about accessories.
(define-fun easy-to-follow () Bool
  (and
    is-order.1
    (or
      (= 0.0 planned.1)
      (= 1.0 planned.1)
      (= 2.0 planned.1)
      (= 3.0 planned.1)
      (= (- 1.0) planned.1))
    (or
      (= 0.0 quota.1.1)
      (= 1.0 quota.1.1)
      (= 2.0 quota.1.1)
      (= 3.0 quota.1.1)
      (= (- 1.0) quota.1.1))
    (or
      (= 0.0 quota.2.1)
      (= 1.0 quota.2.1)
      (= 2.0 quota.2.1)
      (= 3.0 quota.2.1)
      (= (- 1.0) quota.2.1))
    (or (= 0.0 hours.1) (= 1.0 hours.1) (= 2.0 hours.1) (= 3.0 hours.1) (= (- 1.0) hours.1))
    (or (= 0.0 hours.2) (= 1.0 hours.2) (= 2.0 hours.2) (= 3.0 hours.2) (= (- 1.0) hours.2))
    (or (= lost.1 0.0) (= lost.1 1.0))
    (or (= lost.2 0.0) (= lost.2 1.0))))
(define-fun job.1.turn.2.work-left () Real
  (ite
    (and job.1.turn.2.picks.2 makes.1.1)
    (step-work
      job.1.turn.1.work-left
      job.1.turn.1.quota-left.2.1
      job.1.turn.1.time-left.2
      rate.2.1)
    (ite
      (and job.1.turn.2.picks.1 makes.1.1)
      (step-work
        job.1.turn.1.work-left
        job.1.turn.1.quota-left.1.1
        job.1.turn.1.time-left.1
        rate.1.1)
      job.1.turn.1.work-left)))
; With --no-split, a day with jobs x machines x products = 1x2x1 leaves no residual.
(define-fun no-split.no-residual-at-1x2x1 () Bool (<= job.1.turn.2.work-left 0.0))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert plant)
(assert rule-nonnegative)
(assert rule-capacity)
(assert rule-production-cover)
(assert rule-compatibility)
(assert rule-accessory-supply)
(assert choices)
(assert paper-choices)
(assert easy-to-follow)
; The claim, denied.
(assert (not no-split.no-residual-at-1x2x1))
; Tables are read only where they are right.
(assert
  (and
    (tabulated
      (least
        (ite (> planned.1 0.0) planned.1 0.0)
        (quotient (ite (> (- hours.1 lost.1) 0.0) (- hours.1 lost.1) 0.0) rate.1.1)))
    (tabulated
      (least
        (ite (> planned.1 0.0) planned.1 0.0)
        (least
          (ite (> quota.1.1 0.0) quota.1.1 0.0)
          (quotient (ite (> (- hours.1 lost.1) 0.0) (- hours.1 lost.1) 0.0) rate.1.1))))
    (tabulated
      (least
        (ite (> planned.1 0.0) planned.1 0.0)
        (quotient (ite (> (- hours.2 lost.2) 0.0) (- hours.2 lost.2) 0.0) rate.2.1)))
    (tabulated
      (least
        (ite (> planned.1 0.0) planned.1 0.0)
        (least
          (ite (> quota.2.1 0.0) quota.2.1 0.0)
          (quotient (ite (> (- hours.2 lost.2) 0.0) (- hours.2 lost.2) 0.0) rate.2.1))))
    (tabulated (least job.1.turn.1.work-left (quotient job.1.turn.1.time-left.1 rate.1.1)))
    (tabulated
      (least
        job.1.turn.1.work-left
        (least job.1.turn.1.quota-left.1.1 (quotient job.1.turn.1.time-left.1 rate.1.1))))
    (tabulated (least job.1.turn.1.work-left (quotient job.1.turn.1.time-left.2 rate.2.1)))
    (tabulated
      (least
        job.1.turn.1.work-left
        (least job.1.turn.1.quota-left.2.1 (quotient job.1.turn.1.time-left.2 rate.2.1))))))

(check-sat)
