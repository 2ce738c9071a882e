; Claim usable-at-start: Every residual quota is on a route, at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Machine 0)
(declare-sort Product 0)

; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; A machine with a positive quota can make that product.
(define-fun rule-compatibility ((m Machine) (p Product)) Bool
  (=> (> (quota m p) 0.0) (can-make m p)))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; Every residual quota is on a route, at the start of the day.
(define-fun usable-at-start ((m Machine) (p Product)) Bool
  (=> (> (quota-left-at-start m p) 0.0) (route m p)))

; The hypotheses.
(assert (rule-compatibility any-machine any-product))
; The claim, denied.
(assert (not (usable-at-start any-machine any-product)))

(check-sat)
