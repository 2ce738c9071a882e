; Bounded check same-on-numbers: On these samples, the terms give what the scheduler computed on
; exact numbers.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)

; A number, rounded down.
(define-fun floor ((r Real)) Real (to_real (to_int r)))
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
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real (- w (step-amount w q s t)))
; The quota left after the step.
(define-fun step-quota ((w Real) (q Real) (s Real) (t Real)) Real
  (ite pool q (- q (step-amount w q s t))))
; The seconds left after the step.
(define-fun step-seconds ((w Real) (q Real) (s Real) (t Real)) Real
  (- s (* (step-amount w q s t) t)))
; The step's results for some inputs.
(define-fun gives ((w Real) (q Real) (s Real) (t Real) (amount Real) (candidate Bool) (work Real) (quota Real) (seconds Real)) Bool
  (and
    (= (step-amount w q s t) amount)
    (= (step-candidate w q s t) candidate)
    (= (step-work w q s t) work)
    (= (step-quota w q s t) quota)
    (= (step-seconds w q s t) seconds)))
; On these samples, the terms give what the scheduler computed on exact numbers.
(define-fun same-on-numbers () Bool
  (and
    (=>
      (and (not pool) (not whole-units) (not no-split))
      (and
        (gives 5.0 9.0 70.0 7.0 5.0 true 0.0 4.0 35.0)
        (gives 9.0 5.0 70.0 7.0 5.0 true 4.0 0.0 35.0)
        (gives 12.0 11.0 69.0 7.0 (/ 69.0 7.0) true (/ 15.0 7.0) (/ 8.0 7.0) 0.0)
        (gives 10.0 10.0 70.0 7.0 10.0 true 0.0 0.0 0.0)
        (gives
          (/ 11.0 4.0)
          9.0
          70.0
          (/ 144.0 5.0)
          (/ 175.0 72.0)
          true
          (/ 23.0 72.0)
          (/ 473.0 72.0)
          0.0)
        (gives
          (/ 11.0 4.0)
          (/ 23.0 8.0)
          (/ 701.0 3.0)
          (/ 25.0 6.0)
          (/ 11.0 4.0)
          true
          0.0
          (/ 1.0 8.0)
          (/ 5333.0 24.0))
        (gives 9.0 (/ 7.0 2.0) 70.0 (/ 1.0 3.0) (/ 7.0 2.0) true (/ 11.0 2.0) 0.0 (/ 413.0 6.0))
        (gives (/ 2.0 3.0) 9.0 70.0 7.0 (/ 2.0 3.0) true 0.0 (/ 25.0 3.0) (/ 196.0 3.0))
        (gives
          9.0
          (/ 1.0 1000000000000.0)
          70.0
          7.0
          (/ 1.0 1000000000000.0)
          true
          (/ 8999999999999.0 1000000000000.0)
          0.0
          (/ 69999999999993.0 1000000000000.0))
        (gives 9.0 9.0 6.0 7.0 (/ 6.0 7.0) true (/ 57.0 7.0) (/ 57.0 7.0) 0.0)
        (gives 9.0 0.0 70.0 7.0 0.0 false 9.0 0.0 70.0)
        (gives 9.0 9.0 0.0 7.0 0.0 false 9.0 9.0 0.0)
        (gives
          100000000000000000000.0
          99999999999999999999.0
          299999999999999999996.0
          3.0
          (/ 299999999999999999996.0 3.0)
          true
          (/ 4.0 3.0)
          (/ 1.0 3.0)
          0.0)))
    (=>
      (and (not pool) (not whole-units) no-split)
      (and
        (gives 5.0 9.0 70.0 7.0 5.0 true 0.0 4.0 35.0)
        (gives 9.0 5.0 70.0 7.0 5.0 false 4.0 0.0 35.0)
        (gives 12.0 11.0 69.0 7.0 (/ 69.0 7.0) false (/ 15.0 7.0) (/ 8.0 7.0) 0.0)
        (gives 10.0 10.0 70.0 7.0 10.0 true 0.0 0.0 0.0)
        (gives
          (/ 11.0 4.0)
          9.0
          70.0
          (/ 144.0 5.0)
          (/ 175.0 72.0)
          false
          (/ 23.0 72.0)
          (/ 473.0 72.0)
          0.0)
        (gives
          (/ 11.0 4.0)
          (/ 23.0 8.0)
          (/ 701.0 3.0)
          (/ 25.0 6.0)
          (/ 11.0 4.0)
          true
          0.0
          (/ 1.0 8.0)
          (/ 5333.0 24.0))
        (gives
          9.0
          (/ 7.0 2.0)
          70.0
          (/ 1.0 3.0)
          (/ 7.0 2.0)
          false
          (/ 11.0 2.0)
          0.0
          (/ 413.0 6.0))
        (gives (/ 2.0 3.0) 9.0 70.0 7.0 (/ 2.0 3.0) true 0.0 (/ 25.0 3.0) (/ 196.0 3.0))
        (gives
          9.0
          (/ 1.0 1000000000000.0)
          70.0
          7.0
          (/ 1.0 1000000000000.0)
          false
          (/ 8999999999999.0 1000000000000.0)
          0.0
          (/ 69999999999993.0 1000000000000.0))
        (gives 9.0 9.0 6.0 7.0 (/ 6.0 7.0) false (/ 57.0 7.0) (/ 57.0 7.0) 0.0)
        (gives 9.0 0.0 70.0 7.0 0.0 false 9.0 0.0 70.0)
        (gives 9.0 9.0 0.0 7.0 0.0 false 9.0 9.0 0.0)
        (gives
          100000000000000000000.0
          99999999999999999999.0
          299999999999999999996.0
          3.0
          (/ 299999999999999999996.0 3.0)
          false
          (/ 4.0 3.0)
          (/ 1.0 3.0)
          0.0)))
    (=>
      (and (not pool) whole-units (not no-split))
      (and
        (gives 5.0 9.0 70.0 7.0 5.0 true 0.0 4.0 35.0)
        (gives 9.0 5.0 70.0 7.0 5.0 true 4.0 0.0 35.0)
        (gives 12.0 11.0 69.0 7.0 9.0 true 3.0 2.0 6.0)
        (gives 10.0 10.0 70.0 7.0 10.0 true 0.0 0.0 0.0)
        (gives (/ 11.0 4.0) 9.0 70.0 (/ 144.0 5.0) 2.0 true (/ 3.0 4.0) 7.0 (/ 62.0 5.0))
        (gives
          (/ 11.0 4.0)
          (/ 23.0 8.0)
          (/ 701.0 3.0)
          (/ 25.0 6.0)
          2.0
          true
          (/ 3.0 4.0)
          (/ 7.0 8.0)
          (/ 676.0 3.0))
        (gives 9.0 (/ 7.0 2.0) 70.0 (/ 1.0 3.0) 3.0 true 6.0 (/ 1.0 2.0) 69.0)
        (gives (/ 2.0 3.0) 9.0 70.0 7.0 0.0 false (/ 2.0 3.0) 9.0 70.0)
        (gives 9.0 (/ 1.0 1000000000000.0) 70.0 7.0 0.0 false 9.0 (/ 1.0 1000000000000.0) 70.0)
        (gives 9.0 9.0 6.0 7.0 0.0 false 9.0 9.0 6.0)
        (gives 9.0 0.0 70.0 7.0 0.0 false 9.0 0.0 70.0)
        (gives 9.0 9.0 0.0 7.0 0.0 false 9.0 9.0 0.0)
        (gives
          100000000000000000000.0
          99999999999999999999.0
          299999999999999999996.0
          3.0
          99999999999999999998.0
          true
          2.0
          1.0
          2.0)))
    (=>
      (and (not pool) whole-units no-split)
      (and
        (gives 5.0 9.0 70.0 7.0 5.0 true 0.0 4.0 35.0)
        (gives 9.0 5.0 70.0 7.0 5.0 false 4.0 0.0 35.0)
        (gives 12.0 11.0 69.0 7.0 9.0 false 3.0 2.0 6.0)
        (gives 10.0 10.0 70.0 7.0 10.0 true 0.0 0.0 0.0)
        (gives (/ 11.0 4.0) 9.0 70.0 (/ 144.0 5.0) 2.0 false (/ 3.0 4.0) 7.0 (/ 62.0 5.0))
        (gives
          (/ 11.0 4.0)
          (/ 23.0 8.0)
          (/ 701.0 3.0)
          (/ 25.0 6.0)
          2.0
          true
          (/ 3.0 4.0)
          (/ 7.0 8.0)
          (/ 676.0 3.0))
        (gives 9.0 (/ 7.0 2.0) 70.0 (/ 1.0 3.0) 3.0 false 6.0 (/ 1.0 2.0) 69.0)
        (gives (/ 2.0 3.0) 9.0 70.0 7.0 0.0 false (/ 2.0 3.0) 9.0 70.0)
        (gives 9.0 (/ 1.0 1000000000000.0) 70.0 7.0 0.0 false 9.0 (/ 1.0 1000000000000.0) 70.0)
        (gives 9.0 9.0 6.0 7.0 0.0 false 9.0 9.0 6.0)
        (gives 9.0 0.0 70.0 7.0 0.0 false 9.0 0.0 70.0)
        (gives 9.0 9.0 0.0 7.0 0.0 false 9.0 9.0 0.0)
        (gives
          100000000000000000000.0
          99999999999999999999.0
          299999999999999999996.0
          3.0
          99999999999999999998.0
          false
          2.0
          1.0
          2.0)))
    (=>
      (and pool (not whole-units) (not no-split))
      (and
        (gives 5.0 9.0 70.0 7.0 5.0 true 0.0 9.0 35.0)
        (gives 9.0 5.0 70.0 7.0 9.0 true 0.0 5.0 7.0)
        (gives 12.0 11.0 69.0 7.0 (/ 69.0 7.0) true (/ 15.0 7.0) 11.0 0.0)
        (gives 10.0 10.0 70.0 7.0 10.0 true 0.0 10.0 0.0)
        (gives (/ 11.0 4.0) 9.0 70.0 (/ 144.0 5.0) (/ 175.0 72.0) true (/ 23.0 72.0) 9.0 0.0)
        (gives
          (/ 11.0 4.0)
          (/ 23.0 8.0)
          (/ 701.0 3.0)
          (/ 25.0 6.0)
          (/ 11.0 4.0)
          true
          0.0
          (/ 23.0 8.0)
          (/ 5333.0 24.0))
        (gives 9.0 (/ 7.0 2.0) 70.0 (/ 1.0 3.0) 9.0 true 0.0 (/ 7.0 2.0) 67.0)
        (gives (/ 2.0 3.0) 9.0 70.0 7.0 (/ 2.0 3.0) true 0.0 9.0 (/ 196.0 3.0))
        (gives 9.0 (/ 1.0 1000000000000.0) 70.0 7.0 9.0 true 0.0 (/ 1.0 1000000000000.0) 7.0)
        (gives 9.0 9.0 6.0 7.0 (/ 6.0 7.0) true (/ 57.0 7.0) 9.0 0.0)
        (gives 9.0 0.0 70.0 7.0 9.0 true 0.0 0.0 7.0)
        (gives 9.0 9.0 0.0 7.0 0.0 false 9.0 9.0 0.0)
        (gives
          100000000000000000000.0
          99999999999999999999.0
          299999999999999999996.0
          3.0
          (/ 299999999999999999996.0 3.0)
          true
          (/ 4.0 3.0)
          99999999999999999999.0
          0.0)))
    (=>
      (and pool (not whole-units) no-split)
      (and
        (gives 5.0 9.0 70.0 7.0 5.0 true 0.0 9.0 35.0)
        (gives 9.0 5.0 70.0 7.0 9.0 true 0.0 5.0 7.0)
        (gives 12.0 11.0 69.0 7.0 (/ 69.0 7.0) false (/ 15.0 7.0) 11.0 0.0)
        (gives 10.0 10.0 70.0 7.0 10.0 true 0.0 10.0 0.0)
        (gives (/ 11.0 4.0) 9.0 70.0 (/ 144.0 5.0) (/ 175.0 72.0) false (/ 23.0 72.0) 9.0 0.0)
        (gives
          (/ 11.0 4.0)
          (/ 23.0 8.0)
          (/ 701.0 3.0)
          (/ 25.0 6.0)
          (/ 11.0 4.0)
          true
          0.0
          (/ 23.0 8.0)
          (/ 5333.0 24.0))
        (gives 9.0 (/ 7.0 2.0) 70.0 (/ 1.0 3.0) 9.0 true 0.0 (/ 7.0 2.0) 67.0)
        (gives (/ 2.0 3.0) 9.0 70.0 7.0 (/ 2.0 3.0) true 0.0 9.0 (/ 196.0 3.0))
        (gives 9.0 (/ 1.0 1000000000000.0) 70.0 7.0 9.0 true 0.0 (/ 1.0 1000000000000.0) 7.0)
        (gives 9.0 9.0 6.0 7.0 (/ 6.0 7.0) false (/ 57.0 7.0) 9.0 0.0)
        (gives 9.0 0.0 70.0 7.0 9.0 true 0.0 0.0 7.0)
        (gives 9.0 9.0 0.0 7.0 0.0 false 9.0 9.0 0.0)
        (gives
          100000000000000000000.0
          99999999999999999999.0
          299999999999999999996.0
          3.0
          (/ 299999999999999999996.0 3.0)
          false
          (/ 4.0 3.0)
          99999999999999999999.0
          0.0)))
    (=>
      (and pool whole-units (not no-split))
      (and
        (gives 5.0 9.0 70.0 7.0 5.0 true 0.0 9.0 35.0)
        (gives 9.0 5.0 70.0 7.0 9.0 true 0.0 5.0 7.0)
        (gives 12.0 11.0 69.0 7.0 9.0 true 3.0 11.0 6.0)
        (gives 10.0 10.0 70.0 7.0 10.0 true 0.0 10.0 0.0)
        (gives (/ 11.0 4.0) 9.0 70.0 (/ 144.0 5.0) 2.0 true (/ 3.0 4.0) 9.0 (/ 62.0 5.0))
        (gives
          (/ 11.0 4.0)
          (/ 23.0 8.0)
          (/ 701.0 3.0)
          (/ 25.0 6.0)
          2.0
          true
          (/ 3.0 4.0)
          (/ 23.0 8.0)
          (/ 676.0 3.0))
        (gives 9.0 (/ 7.0 2.0) 70.0 (/ 1.0 3.0) 9.0 true 0.0 (/ 7.0 2.0) 67.0)
        (gives (/ 2.0 3.0) 9.0 70.0 7.0 0.0 false (/ 2.0 3.0) 9.0 70.0)
        (gives 9.0 (/ 1.0 1000000000000.0) 70.0 7.0 9.0 true 0.0 (/ 1.0 1000000000000.0) 7.0)
        (gives 9.0 9.0 6.0 7.0 0.0 false 9.0 9.0 6.0)
        (gives 9.0 0.0 70.0 7.0 9.0 true 0.0 0.0 7.0)
        (gives 9.0 9.0 0.0 7.0 0.0 false 9.0 9.0 0.0)
        (gives
          100000000000000000000.0
          99999999999999999999.0
          299999999999999999996.0
          3.0
          99999999999999999998.0
          true
          2.0
          99999999999999999999.0
          2.0)))
    (=>
      (and pool whole-units no-split)
      (and
        (gives 5.0 9.0 70.0 7.0 5.0 true 0.0 9.0 35.0)
        (gives 9.0 5.0 70.0 7.0 9.0 true 0.0 5.0 7.0)
        (gives 12.0 11.0 69.0 7.0 9.0 false 3.0 11.0 6.0)
        (gives 10.0 10.0 70.0 7.0 10.0 true 0.0 10.0 0.0)
        (gives (/ 11.0 4.0) 9.0 70.0 (/ 144.0 5.0) 2.0 false (/ 3.0 4.0) 9.0 (/ 62.0 5.0))
        (gives
          (/ 11.0 4.0)
          (/ 23.0 8.0)
          (/ 701.0 3.0)
          (/ 25.0 6.0)
          2.0
          true
          (/ 3.0 4.0)
          (/ 23.0 8.0)
          (/ 676.0 3.0))
        (gives 9.0 (/ 7.0 2.0) 70.0 (/ 1.0 3.0) 9.0 true 0.0 (/ 7.0 2.0) 67.0)
        (gives (/ 2.0 3.0) 9.0 70.0 7.0 0.0 false (/ 2.0 3.0) 9.0 70.0)
        (gives 9.0 (/ 1.0 1000000000000.0) 70.0 7.0 9.0 true 0.0 (/ 1.0 1000000000000.0) 7.0)
        (gives 9.0 9.0 6.0 7.0 0.0 false 9.0 9.0 6.0)
        (gives 9.0 0.0 70.0 7.0 9.0 true 0.0 0.0 7.0)
        (gives 9.0 9.0 0.0 7.0 0.0 false 9.0 9.0 0.0)
        (gives
          100000000000000000000.0
          99999999999999999999.0
          299999999999999999996.0
          3.0
          99999999999999999998.0
          false
          2.0
          99999999999999999999.0
          2.0)))))

; The claim, denied.
(assert (not same-on-numbers))

(check-sat)
