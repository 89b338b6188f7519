for (const text of ['1.5', 'a b', '(x)|[y]', '_-,\n\u2028\ud800é']) print(RegExp.escape(text));
