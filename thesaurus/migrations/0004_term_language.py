from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("thesaurus", "0003_editions"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="term",
            index=models.Index(fields=["language"], name="term_language"),
        ),
    ]
