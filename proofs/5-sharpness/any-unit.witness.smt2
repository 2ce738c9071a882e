; Witness for the hypotheses of any-unit-of-time.room, any-unit-of-time.amount,
; any-unit-of-time.residuals, any-unit-of-work.room, any-unit-of-work.amount,
; any-unit-of-work.residuals.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

; Whether --whole-units is on.
(declare-fun whole-units () Bool)
(declare-fun seconds () Real)
; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
(declare-fun work () Real)
(declare-fun quota () Real)

(define-fun rate () Real 3.0)
(define-fun factor () Real 2.0)
; Units can be divided, and the rate and the factor are positive.
(define-fun divisible () Bool (and (not whole-units) (> rate 0.0) (> factor 0.0)))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; What a machine has time for is the same in any unit of time.
(define-fun any-unit-of-time.room () Bool
  (= (quotient (* factor seconds) (* factor rate)) (* 1.0 (quotient seconds rate))))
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
; Candidates and amounts are the same in any unit of time.
(define-fun any-unit-of-time.amount () Bool
  (and
    (=
      (step-candidate work quota (* factor seconds) (* factor rate))
      (step-candidate work quota seconds rate))
    (=
      (step-amount work quota (* factor seconds) (* factor rate))
      (* 1.0 (step-amount work quota seconds rate)))))
; What a machine has time for is the same in any unit of work.
(define-fun any-unit-of-work.room () Bool
  (= (quotient seconds rate) (* factor (quotient seconds (* factor rate)))))
; Candidates and amounts are the same in any unit of work.
(define-fun any-unit-of-work.amount () Bool
  (and
    (=
      (step-candidate (* factor work) (* factor quota) seconds rate)
      (step-candidate work quota seconds (* factor rate)))
    (=
      (step-amount (* factor work) (* factor quota) seconds rate)
      (* factor (step-amount work quota seconds (* factor rate))))))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert divisible)
(assert any-unit-of-time.room)
(assert any-unit-of-time.amount)
(assert any-unit-of-work.room)
(assert any-unit-of-work.amount)
; Tables are read only where they are right.
(assert
  (and
    (tabulated (least work (quotient (* factor seconds) (* factor rate))))
    (tabulated (least work (least quota (quotient (* factor seconds) (* factor rate)))))
    (tabulated (least work (quotient seconds rate)))
    (tabulated (least work (least quota (quotient seconds rate))))
    (tabulated (least (* factor work) (quotient seconds rate)))
    (tabulated (least (* factor work) (least (* factor quota) (quotient seconds rate))))
    (tabulated (least work (quotient seconds (* factor rate))))
    (tabulated (least work (least quota (quotient seconds (* factor rate)))))))

(check-sat)
