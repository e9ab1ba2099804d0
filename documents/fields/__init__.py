"""The creator, date, subject and other fields of documents and their outline nodes."""
