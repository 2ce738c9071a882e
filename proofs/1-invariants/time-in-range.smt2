; Claim time-in-range: Downtime and carried changeovers never add time, and never leave less than
; none.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Machine 0)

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
; Changeover seconds that earlier days left undone.
(declare-fun carried-in (Machine) Real)
(declare-fun any-machine () Machine)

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

; The hypotheses.
(assert (calendar any-machine))
(assert (carry-nonnegative any-machine))
; The claim, denied.
(assert (not (time-in-range any-machine)))

(check-sat)
