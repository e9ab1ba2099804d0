import os

# Before NumPy loads. Our matrices are small and our work is spread over processes, so more threads
# would only spin, and on a busy machine they make training several times slower.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
