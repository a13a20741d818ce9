{% if a %}<b>{% end %}</b>
