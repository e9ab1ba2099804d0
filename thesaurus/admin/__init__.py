from thesaurus.admin import concepts, history, nodes, proposals, thesauri

__all__ = ["concepts", "history", "nodes", "proposals", "thesauri"]
