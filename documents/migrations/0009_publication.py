from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("documents", "0008_subjects"),
    ]

    operations = [
        migrations.CreateModel(
            name="Publication",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        help_text="The document's.", primary_key=True, serialize=False
                    ),
                ),
                ("set_spec", models.CharField(max_length=100)),
                (
                    "state",
                    models.CharField(
                        help_text="A digest. Empty once it is withdrawn.", max_length=32
                    ),
                ),
                ("datestamp", models.DateTimeField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
    ]
