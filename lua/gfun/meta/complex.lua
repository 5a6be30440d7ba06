---@meta

---A complex number, with `+ - * / ^` and `==`; the other operand of arithmetic may be a number. A result
---that is not finite is an error.
---```lua
---print((1 + gfun.i) ^ 2 / 4) --> 0+0.5i
---```
---@class gfun.complex
---@field re number the real part
---@field im number the imaginary part
---@operator add(gfun.point): gfun.complex
---@operator sub(gfun.point): gfun.complex
---@operator mul(gfun.point): gfun.complex
---@operator div(gfun.point): gfun.complex
---@operator pow(gfun.point): gfun.complex
---@operator unm: gfun.complex
local Complex = {}

---The modulus.
---```lua
---print(gfun.complex(3, 4):abs()) --> 5.0
---```
---@return number r
function Complex:abs() end

---The argument, from -pi to pi.
---```lua
---print(gfun.i:arg() / math.pi) --> 0.5
---```
---@return number angle
function Complex:arg() end

---The conjugate.
---```lua
---print(gfun.complex(3, 4):conj()) --> 3-4i
---```
---@return gfun.complex w
function Complex:conj() end

---The exponential.
---```lua
---print((gfun.i * math.pi):exp().re) --> -1.0
---```
---@return gfun.complex w
function Complex:exp() end

---The principal logarithm, cut along the negative real axis.
---```lua
---print(gfun.complex(-1, 0):log().im) --> 3.1415926535...
---```
---@return gfun.complex w
function Complex:log() end

---The principal square root, cut along the negative real axis.
---```lua
---print(gfun.complex(-4, 0):sqrt()) --> 0+2i
---```
---@return gfun.complex w
function Complex:sqrt() end
