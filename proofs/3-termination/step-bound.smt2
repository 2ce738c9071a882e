; Claim step-bound: There are no more steps than jobs and routes.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; The number of steps taken, so far.
(declare-fun steps () Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; Open jobs, so far. The sum of open-jobs.term over every Job.
(declare-fun open-jobs () Real)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; A machine's open routes, so far. The sum of open-on.term over every Product.
(declare-fun open-on (Machine) Real)
; Open routes, so far. The sum of open-routes.term over every Machine.
(declare-fun open-routes () Real)
; The number of jobs. The sum of jobs.term over every Job.
(declare-fun jobs () Real)
; A machine's routes. The sum of routes-on.term over every Product.
(declare-fun routes-on (Machine) Real)
; The number of routes. The sum of routes.term over every Machine.
(declare-fun routes () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)

; Whether a job has work left (a whole unit, under --whole-units), so far.
(define-fun job-open ((j Job)) Bool
  (ite whole-units (>= (work-left j) 1.0) (> (work-left j) 0.0)))
(define-fun open-jobs.term ((j Job)) Real (ite (job-open j) 1.0 0.0))
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; Whether a route has quota and time left, so far.
(define-fun route-open ((m Machine) (p Product)) Bool
  (and
    (route m p)
    (or pool (ite whole-units (>= (quota-left m p) 1.0) (> (quota-left m p) 0.0)))
    (ite
      whole-units
      (>= (quotient (seconds-left m) (rate m p)) 1.0)
      (> (quotient (seconds-left m) (rate m p)) 0.0))))
(define-fun open-on.term ((m Machine) (p Product)) Real (ite (route-open m p) 1.0 0.0))
(define-fun open-routes.term ((m Machine)) Real (open-on m))
(define-fun jobs.term ((j Job)) Real 1.0)
(define-fun routes-on.term ((m Machine) (p Product)) Real (ite (route m p) 1.0 0.0))
(define-fun routes.term ((m Machine)) Real (routes-on m))
; Steps taken, open jobs and open routes add up to no more than jobs and routes, so far.
(define-fun budget () Bool (<= (+ (+ steps open-jobs) open-routes) (+ jobs routes)))
; A machine has between none and all of its routes open, so far.
(define-fun routes-counted ((m Machine)) Bool
  (and (>= (open-on m) 0.0) (<= (open-on m) (routes-on m))))
; There are no more steps than jobs and routes.
(define-fun step-bound () Bool (<= steps (+ jobs routes)))

; The hypotheses.
(assert budget)
(assert (routes-counted machine-2))
; By the lemma sum-at-most.
(assert (=> (<= 0.0 (open-jobs.term job-1)) (<= 0.0 open-jobs)))
; By the lemma sum-at-most.
(assert (=> (<= 0.0 (open-routes.term machine-2)) (<= 0.0 open-routes)))
; The claim, denied.
(assert (not step-bound))

(check-sat)
