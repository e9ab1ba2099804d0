from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("thesaurus", "0001_initial")]

    operations = [
        migrations.AlterField(
            "concept",
            "label",
            models.TextField(help_text="The term that stands for it.", verbose_name="label"),
        )
    ]
