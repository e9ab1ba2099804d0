from django.contrib import admin
from django.contrib.auth import views as auth_views
from django.urls import include, path
from django.views.generic import TemplateView

from core.http.details import switch_details
from documents import urls as documents_urls
from documents.api.oai.repository import oai_route, source_schema
from documents.views import site
from dodi.sample.removal import remove_sample_page
from dodi.server import crawlers
from dodi.server.health import HealthRoute
from dodi.server.schema import SchemaRoute
from search import urls as search_urls
from thesaurus import urls as thesaurus_urls

admin.autodiscover()

# Addresses are tried in order, so those that must answer soonest come first.
APPS = [search_urls, documents_urls, thesaurus_urls]

api = [
    *(route for app in APPS for route in app.api),
    path("schema/", SchemaRoute.as_view(), name="schema"),
    path("docs/", TemplateView.as_view(template_name="api_docs.html"), name="docs"),
    path("health/", HealthRoute.as_view(), name="health"),
]

urlpatterns = [
    path("api/v1/", include((api, "api"))),
    *(page for app in APPS for page in app.pages),
    path("annif/v1/", include("search.api.annif")),
    path("skosmos/rest/v1/", include("thesaurus.api.skosmos.urls")),
    path("oai/", oai_route, name="oai"),
    path("oai", oai_route),  # A redirect would lose what was posted.
    path("oai/source.xsd", source_schema, name="oai-source"),
    path("robots.txt", crawlers.robots),
    path("sitemap.xml", crawlers.sitemap, name="sitemap"),
    path("sitemap-<int:part>.xml", crawlers.sitemap, name="sitemap"),
    path("opensearch.xml", crawlers.opensearch, name="opensearch"),
    path("login/", auth_views.LoginView.as_view(), name="login"),
    path("logout/", auth_views.LogoutView.as_view(), name="logout"),
    path("details/", switch_details, name="details"),
    path("site/logo", site.logo, name="site-logo"),
    path("site/colours.css", site.colours, name="site-colours"),
    path("site/sample/remove/", remove_sample_page, name="remove-sample"),
    path("i18n/", include("django.conf.urls.i18n")),
    path("admin/", admin.site.urls),
]

handler400 = "dodi.server.errors.bad_request"
handler403 = "dodi.server.errors.forbidden"
handler404 = "dodi.server.errors.not_found"
handler500 = "dodi.server.errors.server_error"
