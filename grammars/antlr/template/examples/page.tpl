@@layout wide
<page lang=en data-title="{{ site.name | upper }}: {a} {{ "}}" }}" hidden>
  {# not <shown> {{ at all }} #}
  <list>{% for key, item in shop.items | sorted('price', 1) %}<item id="n{{key}}"/>{% else %}Nothing &amp; more{% end %}</list>
  <größe></größe>
</page>
