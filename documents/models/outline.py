from typing import NoReturn

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from mptt.managers import TreeManager
from mptt.models import MPTTModel, TreeForeignKey

from core.analysis.words import KEY_LENGTH
from documents.models.document import Document


class NodeKind(models.IntegerChoices):
    """The EI record's `dummy_id`."""

    INNER = 0, _("inner node")
    DUMMY = 1, _("dummy")
    LEAF = 2, _("leaf")


def _refuse(*_arguments: object, **_options: object) -> NoReturn:
    raise NotImplementedError(
        "django-mptt would renumber the tree without its gaps. Edit the document instead."
    )


class OutlineManager(TreeManager):
    rebuild = partial_rebuild = move_node = insert_node = build_tree_nodes = _refuse


class OutlineNode(MPTTModel):
    """A part that people name. One tree per document, with `tree_id` the document's key.

    `lft` and `rght` have gaps, so that an insert renumbers no neighbour. Only
    `documents.outline` writes the tree, and mptt's own ways to write it are refused.
    """

    id = models.BigIntegerField(primary_key=True)
    document = models.ForeignKey(
        Document, models.DO_NOTHING, related_name="nodes", db_index=False, db_constraint=False
    )
    parent = TreeForeignKey(
        "self",
        models.DO_NOTHING,
        null=True,
        related_name="children",
        db_constraint=False,
        db_index=False,
    )
    real_parent = models.ForeignKey(
        "self",
        models.DO_NOTHING,
        null=True,
        related_name="real_children",
        db_constraint=False,
        db_index=False,
        help_text="The nearest ancestor that is no dummy.",
    )
    order = models.BigIntegerField(help_text="Document order among real siblings; has gaps.")
    element = models.PositiveIntegerField(null=True, help_text="None for a generated dummy.")
    label = models.TextField(_("label"))
    code = models.TextField(_("code"), blank=True)
    is_renamed = models.BooleanField(default=False, help_text="A dummy that an expert has named.")
    kind = models.TextField(default="", help_text="As the source gives it.")
    level_name = models.TextField(default="", help_text="Its kind, or else its level's name.")
    kind_rank = models.PositiveSmallIntegerField(
        default=0, help_text="The latest of the document's `kind_ranks` from the root down to it."
    )
    is_restricted = models.BooleanField(default=False)
    is_abridged = models.BooleanField(default=False, help_text="Its label lacks restricted words.")
    anchor = models.TextField(default="", help_text="The source's nearest id, at or above it.")
    nid = models.PositiveIntegerField()
    etid = models.PositiveIntegerField()
    dummy_id = models.PositiveSmallIntegerField(choices=NodeKind)
    tree_id = models.PositiveIntegerField(editable=False)
    lft = models.PositiveBigIntegerField(editable=False)
    rght = models.PositiveBigIntegerField(editable=False)
    level = models.PositiveSmallIntegerField(_("level"), editable=False)

    objects = OutlineManager()
    save = delete = move_to = insert_at = _refuse

    class Meta:
        verbose_name = _("outline node")
        verbose_name_plural = _("outline nodes")
        indexes = [
            models.Index(fields=["tree_id", "lft"], name="node_tree_order"),
            models.Index(fields=["tree_id", "level", "lft"], name="node_level_order"),
            models.Index(fields=["document", "element"], name="node_element"),
            models.Index(fields=["real_parent", "order"], name="node_children"),
        ]

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return f"{reverse('reader', args=[self.document_id])}?node={self.pk}"

    def get_descendant_count(self) -> int:
        return OutlineNode.objects.filter(
            tree_id=self.tree_id, lft__gt=self.lft, lft__lt=self.rght
        ).count()

    def is_leaf_node(self) -> bool:
        return self.dummy_id == NodeKind.LEAF

    @property
    def is_dummy(self) -> bool:
        return self.dummy_id == NodeKind.DUMMY

    @property
    def source_element(self) -> int:
        """A generated dummy has no XML, so it stands for its real parent's."""
        return self.element or (self.real_parent.source_element if self.real_parent else 0)

    @property
    def ei(self) -> dict[str, int]:
        return {
            "dtid": self.document_id,
            "nid": self.nid,
            "depth_id": self.level,
            "etid": self.etid,
            "dummy_id": self.dummy_id,
        }


class NodeName(models.Model):
    """A name by which a node is found: its label, each half of `one(other)`, its code."""

    node = models.ForeignKey(
        OutlineNode, models.DO_NOTHING, related_name="names", db_constraint=False
    )
    key = models.CharField(max_length=KEY_LENGTH, db_index=True)

    def __str__(self) -> str:
        return self.key
