from django.contrib import admin

from documents.models import ImageHost

admin.site.register(ImageHost)
