-- Stresses calls and returns. The twin of Recursion.java.

local function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end

local function takeuchi(x, y, z)
  if y < x then
    return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y))
  end
  return z
end

local function choose(n, k)
  if 0 < k and k < n then
    return choose(n - 1, k - 1) + choose(n - 1, k)
  end
  return 1
end

print(fibonacci(37))
print(takeuchi(27, 18, 9))
print(choose(26, 12))
