function n = counter()
% Counts its calls, and adds them up in a global.
persistent calls
if isempty(calls)
    calls = 0;
end
if true
    global total
end
calls = calls + 1;
total = total + 1;
n = calls;
