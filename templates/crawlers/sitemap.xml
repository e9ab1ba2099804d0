<?xml version="1.0" encoding="UTF-8"?>
{% if parts %}<sitemapindex xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{% for address in parts %}<sitemap><loc>{{ address }}</loc></sitemap>
{% endfor %}</sitemapindex>{% else %}<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{% for address, day in pages %}<url><loc>{{ address }}</loc>{% if day %}<lastmod>{{ day|date:"Y-m-d" }}</lastmod>{% endif %}</url>
{% endfor %}</urlset>{% endif %}
