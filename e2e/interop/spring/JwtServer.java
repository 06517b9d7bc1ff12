package interop;

import com.nimbusds.jose.jwk.source.ImmutableSecret;
import jakarta.servlet.DispatcherType;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.oauth2.jose.jws.MacAlgorithm;
import org.springframework.security.oauth2.jwt.JwsHeader;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtGrantedAuthoritiesConverter;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Spring's resource server with a JWT, on the routes that JHipster generates. */
@EnableAutoConfiguration
@RestController
public class JwtServer {
  record Login(String username, String password, boolean rememberMe) {}

  private volatile SecretKey key = newKey();

  public static void main(String[] arguments) {
    Common.start(JwtServer.class);
  }

  @Bean
  SecurityFilterChain filters(HttpSecurity http) throws Exception {
    var roles = new JwtGrantedAuthoritiesConverter();
    roles.setAuthoritiesClaimName("auth");
    roles.setAuthorityPrefix("");
    var converter = new JwtAuthenticationConverter();
    converter.setJwtGrantedAuthoritiesConverter(roles);
    return http.authorizeHttpRequests(
            routes ->
                routes
                    .dispatcherTypeMatchers(DispatcherType.ERROR).permitAll()
                    .requestMatchers("/api/authenticate", "/end-sessions").permitAll()
                    .requestMatchers("/api/users").hasRole("ADMIN")
                    .anyRequest().authenticated())
        .csrf(csrf -> csrf.disable())
        .sessionManagement(each -> each.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
        .oauth2ResourceServer(
            server ->
                server.jwt(
                    jwt ->
                        jwt.jwtAuthenticationConverter(converter)
                            .decoder(text -> NimbusJwtDecoder.withSecretKey(key).build().decode(text))))
        .build();
  }

  @PostMapping("/api/authenticate")
  Map<String, String> authenticate(@RequestBody Login login) {
    var user =
        new DaoAuthenticationProvider(Common.accounts())
            .authenticate(new UsernamePasswordAuthenticationToken(login.username, login.password));
    var now = Instant.now();
    var claims =
        JwtClaimsSet.builder()
            .subject(user.getName())
            .claim("auth", String.join(" ", rolesOf(user)))
            .issuedAt(now)
            .expiresAt(now.plus(Duration.ofDays(login.rememberMe ? 30 : 1)))
            .build();
    var unsigned = JwtEncoderParameters.from(JwsHeader.with(MacAlgorithm.HS256).build(), claims);
    var token = new NimbusJwtEncoder(new ImmutableSecret<>(key)).encode(unsigned);
    return Map.of("id_token", token.getTokenValue());
  }

  @ExceptionHandler
  ProblemDetail refuse(AuthenticationException refusal) {
    return ProblemDetail.forStatusAndDetail(HttpStatus.UNAUTHORIZED, refusal.getMessage());
  }

  @GetMapping("/api/account")
  Map<String, Object> account(Authentication user) {
    return Map.of("login", user.getName(), "authorities", rolesOf(user));
  }

  @GetMapping("/end-sessions")
  void endSessions() {
    key = newKey();
  }

  private static List<String> rolesOf(Authentication user) {
    return user.getAuthorities().stream()
        .map(GrantedAuthority::getAuthority)
        .filter(name -> name.startsWith("ROLE_"))
        .toList();
  }

  private static SecretKey newKey() {
    var bytes = new byte[32];
    new SecureRandom().nextBytes(bytes);
    return new SecretKeySpec(bytes, "HmacSHA256");
  }
}
