; Aleo's definition of the Leo language: each round parses a program that bounces a ball in a box, checks its types, and runs it.
; (bench-leo 5) is 283534604 in ACL2 8.7.

(in-package "ACL2")

(include-book "projects/aleo/leo/early-version/definition/parser-abstractor-interface" :dir :system)
(include-book "projects/aleo/leo/early-version/definition/program-execution" :dir :system)

(program)

; The text stops where a round puts its own seed.

(defconst *leo-source*
  "program bounce.aleo {
     struct Axis { at: i32, speed: i32 }
     struct Ball { across: Axis, up: Axis, hits: u16 }

     function scramble(word: u32) -> u32 {
       let spread: u32 = word.mul_wrapped(2891336453u32).add_wrapped(40503u32);
       return spread ^ (spread >> 13u8);
     }

     // One tick along one axis, and whether it met a wall.
     function glide(axis: Axis, push: i32) -> (Axis, bool) {
       let speed: i32 = axis.speed.abs() > 20i32 ? axis.speed / 2i32 : axis.speed + push;
       let next: i32 = axis.at + speed;
       if next < 0i32 {
         return (Axis { at: -next, speed: -speed }, true);
       } else if next > 60i32 {
         return (Axis { at: 120i32 - next, speed: -speed }, true);
       } else {
         return (Axis { at: next, speed: speed }, false);
       }
     }

     function tick(ball: Ball, noise: u32) -> Ball {
       let wind: i32 = (noise & 48u32) == 0u32 ? -7i32 : 3i32;
       let x: (Axis, bool) = glide(ball.across, wind);
       let y: (Axis, bool) = glide(ball.up, -2i32);
       return Ball { across: x.0, up: y.0, hits: x.1 || y.1 ? ball.hits + 1u16 : ball.hits };
     }

     function main() -> (u32, u16, i32, field) {
       let noise: u32 = seed();
       let trail: field = 5field;
       let ball: Ball = Ball { across: Axis { at: 11i32, speed: 4i32 }, up: Axis { at: 47i32, speed: 0i32 }, hits: 0u16 };
       for moment: u8 in 0u8..40u8 {
         noise = scramble(noise);
         ball = tick(ball, noise);
         if ball.across.at > ball.up.at {
           trail = trail * trail + 3field;
         } else {
           trail = trail * 7field - 1field;
         }
       }
       return (noise, ball.hits, ball.across.at * 61i32 + ball.up.at, trail);
     }

     function seed() -> u32 { return ")

(defun leo-digest (x sum)
  (if (consp x)
      (leo-digest (cdr x) (leo-digest (car x) (+ sum 1)))
    (mod (+ (* 31 sum)
            (cond ((integerp x) x)
                  ((stringp x) (length x))
                  ((symbolp x) (length (symbol-name x)))
                  (t 0)))
         1000000007)))

; The sum is -1 if any stage rejects the program.

(defun leo-rounds (n sum)
  (b* (((when (zp n)) sum)
       (seed (coerce (explode-nonnegative-integer sum 10 nil) 'string))
       (file (leo-early::ast-from-string (concatenate 'string *leo-source* seed "u32; } }")))
       ((when (fty::reserrp file)) -1)
       (types (leo-early::typecheck-file file))
       ((when (fty::reserrp types)) -1)
       (result (leo-early::exec-file-main file nil :edwards-bls12 1000))
       ((when (fty::reserrp result)) -1))
    (leo-rounds (- n 1) (leo-digest (list file types result) sum))))

(defun bench-leo (n)
  (leo-rounds n 1))
