; Claim full-time: A machine's time for work is its effective capacity.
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
; No time is lost.
(define-fun no-downtime ((m Machine)) Bool (= (lost m) 0.0))
; Every changeover fits its day.
(define-fun capacity-nonnegative ((m Machine)) Bool (>= (capacity m) 0.0))
; No changeover is carried into the day.
(define-fun no-carry ((m Machine)) Bool (= (carried-in m) 0.0))
; A machine's time for work is its effective capacity.
(define-fun full-time ((m Machine)) Bool (= (available m) (capacity m)))

; The hypotheses.
(assert (calendar any-machine))
(assert (no-downtime any-machine))
(assert (capacity-nonnegative any-machine))
(assert (no-carry any-machine))
; The claim, denied.
(assert (not (full-time any-machine)))

(check-sat)
