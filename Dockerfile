FROM python:3.11-slim

# Numba keeps compiled code beside the package unless told otherwise, and that is read-only here.
ENV PYTHONUNBUFFERED=1 \
    NUMBA_CACHE_DIR=/home/hideseek/.cache/numba

RUN useradd --create-home --uid 10001 hideseek

WORKDIR /src
COPY . .
RUN pip install --no-cache-dir -c constraints.txt .

USER 10001
WORKDIR /home/hideseek
EXPOSE 8000

HEALTHCHECK --interval=10s --timeout=8s --start-period=60s --retries=3 \
    CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/health', timeout=6)"]

CMD ["hideseek", "serve", "--host", "0.0.0.0", "--port", "8000"]
