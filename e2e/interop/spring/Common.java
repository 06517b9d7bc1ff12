package interop;

import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The accounts and the routes that both servers have. */
@RestController
class Common {
  @RequestMapping({"/api/notes", "/api/users"})
  List<String> nothing() {
    return List.of();
  }

  static UserDetailsService accounts() {
    return new InMemoryUserDetailsManager(
        User.withUsername("admin").password("{noop}admin").roles("ADMIN").build(),
        User.withUsername("editor").password("{noop}editor").roles("USER").build());
  }

  /** Prints the port. */
  static void start(Class<?> server) {
    var context =
        new SpringApplication(server, Common.class)
            .run(
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--spring.main.banner-mode=off",
                "--logging.level.root=error");
    System.out.println(context.getEnvironment().getProperty("local.server.port"));
  }
}
