"""`python -m storage.migrations "what changed"` drafts the migration that the present tables need."""

import sys
from pathlib import Path

from storage.migrations.drafting import draft

if __name__ == "__main__":
    print(draft(" ".join(sys.argv[1:]) or "changes", Path(__file__).with_name("versions")))
