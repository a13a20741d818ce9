{% if not user.age >= 18 %}{% if (a | size) < 2 %}x{% end %}{% elif ending == 'if' %}{% elif b %}<br/>{% else %}
  a { b & c @ d &#38; e > f }}
{% end %}{{{ <raw {{ text }} {% here }}}{{{}}}
