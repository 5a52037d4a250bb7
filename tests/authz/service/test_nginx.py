import shutil
import subprocess

from harness import ADMIN, SOURCE, Case, eventually


class Nginx(Case):
    def test_the_example_guards_a_site(self):
        example = SOURCE / "examples/nginx"
        shutil.copytree(example / "site", self.folder / "site")
        self.file("users", "ann:{PLAIN}a\nben:{PLAIN}b\n")
        self.folder.chmod(0o755)
        service = self.start(example / "site.rt", *self.admin_flags())
        self.file("rtcheck-token.conf", f"set $rtcheck_token {ADMIN};")
        address = str(self.folder / "nginx.socket")
        self.file("nginx.conf", (example / "nginx.conf").read_text("utf-8")
                  .replace("127.0.0.1:8181", f"127.0.0.1:{service.port}")
                  .replace("127.0.0.1:8080", f"unix:{address}"))
        nginx = self.enterContext(subprocess.Popen(
            [shutil.which("nginx") or "/usr/sbin/nginx", "-p", self.folder, "-c", "nginx.conf",
             "-e", "error.log"]))
        self.addCleanup(nginx.terminate)
        eventually((self.folder / "nginx.pid").exists)

        def status(user, path, *flags):
            return int(subprocess.run(
                ["curl", "-so", "/dev/null", "-w", "%{http_code}", "--path-as-is", "--noproxy", "*",
                 "--unix-socket", address, "-u", user, *flags, "http://site" + path],
                capture_output=True, check=True).stdout)

        self.assertEqual(status("ann:a", "/payroll/"), 200)
        self.assertEqual(status("ben:b", "/wiki/"), 200)
        self.assertEqual([status(user, "/payroll/", "--head") for user in ("ann:a", "ben:b")],
                         [200, 403])
        self.assertEqual(status("ann:a", "/payroll/", "--request", "DELETE"), 403)
        self.assertEqual(status("ann:wrong", "/payroll/"), 401)
        for path in "/payroll/", "/wiki/../payroll/", "//payroll/", "/%70ayroll/":
            self.assertEqual(status("ben:b", path, "-H", "X-Subject: user:ann"), 403, path)
        service.stop()
        self.assertEqual(status("ann:a", "/payroll/"), 500)
