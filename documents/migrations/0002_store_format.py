from django.db import migrations, models

from documents.models.document import current_format, current_revision


def mark_as_format_1(apps, schema_editor):
    stores = apps.get_model("documents", "Store").objects
    if apps.get_model("thesaurus", "Thesaurus").objects.exists():
        stores.get_or_create(pk=1)
    stores.update(format=1, revision=0)
    apps.get_model("documents", "Document").objects.update(revision=0)


class Migration(migrations.Migration):
    dependencies = [("documents", "0001_initial"), ("thesaurus", "0001_initial")]

    operations = [
        migrations.RenameField("Document", "stamp", "generation"),
        migrations.AddField(
            "Store", "format", models.PositiveSmallIntegerField(default=current_format)
        ),
        migrations.AddField(
            "Store", "revision", models.PositiveSmallIntegerField(default=current_revision)
        ),
        migrations.AddField(
            "Document",
            "revision",
            models.PositiveSmallIntegerField(
                default=current_revision,
                help_text="Of the analysis that its outline and index come from.",
            ),
        ),
        migrations.RunPython(mark_as_format_1, migrations.RunPython.noop),
    ]
